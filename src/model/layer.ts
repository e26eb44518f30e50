import { FIELDS, type Field, type Fields } from './fields.js';
import type { Place, Problems } from './problem.js';
import type { Route } from './route.js';

export type Mode = 'replace' | 'add' | 'remove';

/** One change that a tag makes to one field. */
export interface Edit<F extends Field = Field> {
  field: F;
  mode: Mode;
  value: Fields[F];
  /** The key, in a map. */
  key?: string;
  /** The handlers that class-level middleware is limited to, or left off. */
  only?: readonly string[];
  except?: readonly string[];
  /** It comes from `middleware.global` in the config. */
  isGlobal?: true;
  /** The middleware is to run before the body is read. */
  onRequest?: boolean;
  /**
   * For an edit that a nested controller inherits: the parent controller on which it was written.
   */
  owner?: object;
  place: Place;
}

/** What the tags of one comment, one route.ini or one config group say. */
export interface Layer {
  edits: Edit[];
  /** One for each tag that makes a route, with what belongs to that route alone. */
  routes: Layer[];
  /** One for each `@group`. */
  groups: Layer[];
  place: Place;
}

export function emptyLayer(place: Place): Layer {
  return { edits: [], routes: [], groups: [], place };
}

export function editsOf<F extends Field>(edits: readonly Edit[], field: F): Edit<F>[] {
  return edits.filter((edit): edit is Edit<F> => edit.field === field);
}

/** The edits in force after some layers, by field. */
export type Scope = { readonly [F in Field]?: readonly Edit<F>[] };

/** A route with the scope that it was made from. */
export interface ScopedRoute {
  route: Route;
  scope: Scope;
}

/** The innermost value of a field. */
export function valueOf<F extends Field>(
  edits: readonly Edit<F>[] | undefined,
): Fields[F] | undefined {
  return edits?.at(-1)?.value;
}

export function valuesOf<F extends Field>(
  edits: readonly Edit<F>[] | undefined,
): Fields[F][] | undefined {
  return edits?.map((edit) => edit.value);
}

/** Lays one layer's edits over what is inherited. This is the one place where settings merge. */
export function overlay(outer: Scope, edits: readonly Edit[], problems: Problems): Scope {
  if (edits.length === 0) return outer;
  const scope: Partial<Record<Field, readonly Edit[]>> = Object.assign({}, outer);
  let previous: Edit | undefined;
  let current: Edit[] = [];
  for (const edit of edits) {
    const { field, mode } = edit;
    // The values of `@middleware(a, b, c)` are consecutive edits, so the list is copied once for
    // all of them.
    if (previous?.field === field && previous.mode === mode && mode !== 'remove') {
      current.push(edit);
      continue;
    }
    previous = edit;
    const inherited: readonly Edit[] | undefined = outer[field];
    const before = scope[field];
    if (before === undefined && mode !== 'remove') current = [edit];
    else if (mode === 'add' || FIELDS[field].cumulative) current = [...(before ?? []), edit];
    else if (mode === 'remove') current = without(before ?? [], edit, problems);
    else current = [...before!.filter((other) => !inherited?.includes(other)), edit];
    if (before !== undefined || current.length > 0) scope[field] = current;
  }
  return scope as Scope;
}

function without(edits: readonly Edit[], removal: Edit, problems: Problems): Edit[] {
  const kept = edits.filter((edit) => edit.value !== removal.value);
  const value = JSON.stringify(removal.value);
  problems.expect(removal.place, value, kept.length < edits.length, () => ({
    code: 'nothing-to-remove',
    message: `${value} cannot be removed from ${removal.field}, which inherits ${edits.map((edit) => JSON.stringify(edit.value)).join(', ') || 'nothing'}.`,
    hint: 'Square brackets straight after a tag remove from what is inherited. Round ones set the value.',
  }));
  return kept;
}
