import { groupBy, unique } from '../base/collections.js';
import type { Guard } from '../model/results/handler-notes.js';
import type { SecurityScheme } from '../model/results/openapi-config.js';
import type { Route } from '../model/route.js';
import type { TypeNode } from '../model/types/graph.js';
import { alternativesOf } from '../model/types/walk.js';
import { suggest } from '../text/suggest.js';
import type { Context } from './context.js';
import { componentName, type Json } from './schemas/components.js';

export type Schemes = Readonly<Record<string, SecurityScheme>>;

/** The text that a constant's type stands for, or that of each item of a constant list. */
function textsOf(type: TypeNode, context: Context): (string | undefined)[] {
  const [node, other] = alternativesOf(type, context.results.graph);
  if (node?.kind === 'tuple' && !other && !node.rest)
    return node.items.flatMap((item) => textsOf(item, context));
  return [node?.kind === 'literal' && !other ? String(node.value) : undefined];
}

function scopesOf(guard: Guard, scheme: SecurityScheme, context: Context): string[] {
  if (scheme.type !== 'oauth2' && scheme.type !== 'openIdConnect') return [];
  const { problems, results } = context;
  const texts = guard.scopes.flatMap((scope) =>
    typeof scope === 'string' ? scope : textsOf(results.typeOf(scope ?? undefined), context),
  );
  if (texts.includes(undefined)) {
    problems.warn(
      'openapi',
      guard.place,
      `An argument of ${guard.scheme} is known only at run time, so the document lacks its scope.`,
      'Write it as text, as a member of an enum, or as a constant with "as const".',
    );
  }
  const scopes = texts.filter((text) => text !== undefined);
  if (scheme.type !== 'oauth2') return scopes;
  const known = Object.values(scheme.flows).flatMap((flow) => Object.keys(flow.scopes));
  for (const scope of scopes.filter((each) => !known.includes(each))) {
    const hint = suggest(scope, known, 'Add it to "scopes" under openapi.security in the config.');
    problems.note(
      'openapi',
      guard.place,
      `No flow of ${guard.scheme} has the scope "${scope}".`,
      hint,
    );
  }
  return scopes;
}

/** Every guard has to let a request pass, so they make one requirement. An open route has none. */
export function securityOf(route: Route, schemes: Schemes, context: Context): Json[] {
  const entries = [...groupBy(route.notes!.guards, ({ scheme }) => scheme)].map(
    ([name, guards]) => [
      componentName(name),
      unique(guards.flatMap((guard) => scopesOf(guard, schemes[name]!, context))),
    ],
  );
  return entries.length > 0 ? [Object.fromEntries(entries) as Json] : [];
}

/** The Security Scheme Objects by name. */
export function securitySchemesOf(schemes: Schemes): Json | undefined {
  const entries = Object.entries(schemes).map(([name, scheme]) => [componentName(name), scheme]);
  return entries.length > 0 ? (Object.fromEntries(entries) as Json) : undefined;
}
