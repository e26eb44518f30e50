import { groupBy, unique } from '../base/collections.js';
import type { Guard } from '../model/results/handler-notes.js';
import type { OpenApiConfig, SecurityScheme } from '../model/results/openapi-config.js';
import type { Route } from '../model/route.js';
import type { TypeNode } from '../model/types/graph.js';
import { alternativesOf } from '../model/types/walk.js';
import { suggest } from '../text/suggest.js';
import { camelCase, numbered } from '../text/words.js';
import type { Context } from './context.js';
import { componentName, type Json } from './schemas/components.js';

/**
 * The value of a string constant, or the values of a constant array, read from its literal type.
 */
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

/** What to call one of several schemes of a guard: `bearer`, `cookie`, `oauth2`. */
function kindOf(scheme: SecurityScheme): string {
  return scheme.type === 'http'
    ? scheme.scheme
    : scheme.type === 'apiKey'
      ? scheme.in
      : scheme.type;
}

/** The security schemes in the config, and the Security Requirement Objects of each route. */
export class Security {
  /** For each guard, the schemes of which any will do, by their names in the document. */
  readonly #choices = new Map<string, Map<string, SecurityScheme>>();
  /** The name of the scheme for an Authorization header that no scheme of the config stands for. */
  readonly #headerScheme: string;
  #usesHeaderScheme = false;

  constructor(
    config: NonNullable<OpenApiConfig['security']>,
    private readonly context: Context,
  ) {
    const taken = new Set<string>();
    for (const [guard, given] of Object.entries(config)) {
      if (typeof given === 'string') continue;
      const all = [given].flat();
      const named = all.map((scheme) => {
        const wish = componentName(
          all.length > 1 ? camelCase(`${guard} ${kindOf(scheme)}`) : guard,
        );
        const name = taken.has(wish) ? numbered(wish, (each) => !taken.has(each)) : wish;
        taken.add(name);
        return [name, scheme] as const;
      });
      this.#choices.set(guard, new Map(named));
    }
    for (const [guard, other] of Object.entries(config))
      if (typeof other === 'string') this.#choices.set(guard, this.#choices.get(other)!);
    const wish = 'authorization';
    this.#headerScheme = taken.has(wish) ? numbered(wish, (each) => !taken.has(each)) : wish;
  }

  /** The Security Scheme Objects by name. */
  get schemes(): Json | undefined {
    const entries = [...this.#choices.values()].flatMap((choices) => [...choices]);
    if (this.#usesHeaderScheme)
      entries.push([this.#headerScheme, { type: 'apiKey', in: 'header', name: 'Authorization' }]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  /**
   * Every guard has to let a request pass, so each requirement has a scheme of each. An open route has
   * none. `header` is the parameter for an Authorization header that the route reads besides.
   */
  requirementsOf({ notes }: Route, header?: Json): Json[] | undefined {
    if (this.#choices.size === 0 && !header) return undefined;
    let requirements: Json[] = notes!.guards.length > 0 ? [{}] : [];
    if (header) {
      this.#usesHeaderScheme = true;
      requirements = [{ [this.#headerScheme]: [] }, ...(header.required ? [] : [{}])];
    }
    for (const [choices, guards] of groupBy(notes!.guards, ({ scheme }) =>
      this.#choices.get(scheme)!,
    )) {
      requirements = [...choices].flatMap(([name, scheme]) => {
        const scopes = unique(guards.flatMap((guard) => scopesOf(guard, scheme, this.context)));
        return requirements.map((requirement) => ({ ...requirement, [name]: scopes }));
      });
    }
    return requirements;
  }

  /** Whether a parameter is the credential of one of a route's schemes, which a client sends by itself. */
  covers({ notes }: Route, { name, in: where }: Json): boolean {
    return notes!.guards.some((guard) =>
      [...this.#choices.get(guard.scheme)!.values()].some((scheme) => {
        const [own, place] =
          scheme.type === 'apiKey' ? [scheme.name, scheme.in] : ['authorization', 'header'];
        const fold = (text: unknown): unknown =>
          where === 'header' ? String(text).toLowerCase() : text;
        return scheme.type !== 'mutualTLS' && where === place && fold(name) === fold(own);
      }),
    );
  }
}
