import { RequestError, type Issue } from './problems.js';
import { fieldOf, type Fields } from './validators.js';

/** Objects and lists may nest this deep. */
export const DEEPEST = 256;

/** Each field of a form, and each object that its name opens, costs far more memory than its few bytes. */
export const MOST_FIELDS = 20_000;

export function tooManyFields(part: Issue['in']): RequestError {
  return new RequestError(413, [{ in: part, name: part, message: `must not have more than ${MOST_FIELDS} fields` }]);
}

export function tooDeep(part: Issue['in'], name: string = part): RequestError {
  return new RequestError(400, [{ in: part, name, message: `is nested more than ${DEEPEST} levels deep` }]);
}

/** For each result of `nest`, the keys as they were sent. For each list with numbered items, those by number. */
export const sentAs = new WeakMap<object, Fields>();

/** Makes objects and lists of keys such as `filter[name]`, `tags[]` and `lines[0][sku]`. Any other key stays whole. */
export function nest(flat: Fields, part: Issue['in'], only?: string[]): Fields {
  const root: Fields = {};
  const branches = new Map<unknown, { parent: Fields; name: string }>();
  for (const [key, value] of Object.entries(flat)) {
    const names = key.replace(/\]$/, '').split(/\]?\[/, DEEPEST + 1);
    if (names.length > DEEPEST) throw tooDeep(part);
    const isPath = /^[^[\]]+(?:\[[^[\]]+\])*(?:\[\])?$/.test(key) && (!only || only.includes(names[0]!));
    const path = isPath ? names.filter(Boolean) : [key];
    if (path.includes('__proto__')) continue;
    const last = path.pop()!;
    const holder = path.reduce((parent: Fields | undefined, name) => {
      if (parent && fieldOf(parent, name) === undefined) branches.set((parent[name] = {}), { parent, name });
      return branches.has(parent?.[name]) ? (parent?.[name] as Fields) : undefined;
    }, root);
    if (branches.size > MOST_FIELDS) throw tooManyFields(part);
    const before = fieldOf(holder, last);
    // In `a=1&a[b]=2`, the second key has no object to go into.
    if (!holder || branches.has(before)) root[key] ??= value;
    else holder[last] = before !== undefined || (isPath && key.endsWith('[]')) ? [before ?? [], value].flat() : value;
  }
  // From the inside out, an object with the keys 0, 1, 2 and so on becomes a list.
  for (const [branch, { parent, name }] of [...(branches as Map<Fields, { parent: Fields; name: string }>)].reverse())
    if (Object.keys(branch).every((key, index) => key === String(index)))
      sentAs.set((parent[name] = Object.values(branch)), branch);
  sentAs.set(root, flat);
  return root;
}
