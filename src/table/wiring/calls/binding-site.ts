import type { Lookup } from '../../../cache/lookup.js';
import { InputError, type Fix, type Hint } from '../../../base/errors.js';
import type { Edit, Scope } from '../../../model/layer.js';
import type { Place, Problems } from '../../../model/problem.js';
import type { Route } from '../../../model/route.js';
import type { TrackedSources } from '../../../symbols/tracking.js';
import type { DraftedHandler, Finder, Provider } from '../../layers/handlers.js';
import type { TypedParameter } from './parameter-types.js';

/** One route of a handler, with all that the handler's arguments can come from. */
export interface BindingSite {
  handler: DraftedHandler;
  parameters(): TypedParameter[];
  route: Route;
  scope: Scope;
  /** This route's parameters, host first, in order. */
  variables: string[];
  /** The names of the route parameters and `@defaults` in any of the handler's routes. */
  routeKeys: readonly string[];
  /** The route parameters whose finders are being bound, outermost first. */
  finding?: readonly string[];
  finders: Lookup<Finder>;
  providers: Lookup<Provider>;
  sources: TrackedSources;
  problems: Problems;
}

/** Where the handler's function is written. */
export function placeOf({ current: { file, member } }: DraftedHandler): Place {
  return { file, line: member.line, column: member.column };
}

/** The fix that adds a tag to a handler. None for a method that other classes may inherit too. */
export function addingTag(text: string, handler: DraftedHandler, { controller }: Route): Fix[] {
  const { file, line, column } = placeOf(handler);
  const isOwnMethod = file === controller.file && line >= controller.line;
  return isOwnMethod ? [{ kind: 'tag', text, line, column }] : [];
}

/** Whether an edit comes from the handler's own comment, and not from a class or a file above it. */
export function isOwn(edit: Edit, { layers }: DraftedHandler): boolean {
  return layers.some((layer) => [layer, ...layer.routes].some(({ edits }) => edits.includes(edit)));
}

/**
 * The route parameter or default that a handler's parameter is named after. `_id` counts as `id`,
 * and in a resource at `/photos/{photo}` the name `id` stands for `photo`.
 */
export function routeKeyFor(name: string, { routeKeys, scope }: BindingSite): string | undefined {
  const item = name === 'id' || name === '_id' ? scope.idParameter?.at(-1)?.value : undefined;
  return (
    routeKeys.find((key) => name === key || name === `_${key}`) ??
    routeKeys.find((key) => key === item)
  );
}

export function cannotBind(message: string, hint: Hint): InputError {
  return new InputError('unbound-parameter', message, hint);
}
