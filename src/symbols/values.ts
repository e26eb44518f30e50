import type { Declaration, KeyTree, Link, Sources } from '../model/source.js';
import { exportNames } from './lookup.js';

/** What a name stands for at run time. Without `declaration` it is the whole of a module. */
export interface Value {
  file: string;
  declaration?: Declaration;
}

/** Undefined where nothing is known, as of what a package or a computed export holds. */
export function importedValue(
  sources: Sources,
  file: string,
  { from, name }: Pick<Link, 'from' | 'name'>,
  seen = new Set<string>(),
): Value | undefined {
  const target = sources.resolve(file, from);
  return typeof target === 'object' ? exportedValue(sources, target.file, name, seen) : undefined;
}

export function exportedValue(
  sources: Sources,
  file: string,
  name: string,
  seen = new Set<string>(),
): Value | undefined {
  if (seen.has(`${file}#${name}`)) return undefined;
  seen.add(`${file}#${name}`);
  const { declarations, reexports, commonjs } = sources.read(file);
  const isWhole = name === '*' || (name === 'default' && commonjs);
  const as = isWhole ? '*' : name;
  const candidates = declarations.filter(({ exports }) => exports.includes(as));
  const declaration = candidates.find(({ kind }) => kind !== 'type') ?? candidates[0];
  if (declaration) return { file, declaration };
  const named = reexports.find((link) => link.as === as);
  if (named) return importedValue(sources, file, named, seen);
  if (isWhole) return { file };
  for (const link of reexports) {
    const found = link.as === '' && importedValue(sources, file, { ...link, name }, seen);
    if (found) return found;
  }
  return undefined;
}

/** A module's exports, where they can all be seen. */
function allExports(sources: Sources, file: string, seen = new Set<string>()): boolean {
  if (seen.has(file)) return true;
  seen.add(file);
  const { reexports, declarations, hidesExports } = sources.read(file);
  if (hidesExports || declarations.some(({ exports }) => exports.includes('*'))) return false;
  return reexports.every(({ as, from }) => {
    const target = as === '' && sources.resolve(file, from);
    return !target
      ? as !== ''
      : typeof target === 'object' && allExports(sources, target.file, seen);
  });
}

/** A member that is certainly not there, by its index in the path, and those that are. */
export interface MissingMember {
  index: number;
  known: string[];
}

/** Follows members through whole modules, as far as a declaration. */
export function descend(
  sources: Sources,
  start: Value | undefined,
  path: readonly string[],
): { value: Value | undefined; used: number; missing?: MissingMember } {
  let value = start;
  let used = 0;
  for (; value && !value.declaration && used < path.length; used++) {
    const { file } = value;
    value = exportedValue(sources, file, path[used]!);
    if (!value && allExports(sources, file))
      return { value, used, missing: { index: used, known: exportNames(sources, file) } };
  }
  let keys: KeyTree | undefined = value?.declaration?.keys;
  for (let index = used; keys && index < path.length; index++) {
    const entry: KeyTree[number] | undefined = keys.find(([key]) => key === path[index]);
    if (!entry && !(path[index]! in Function))
      return { value, used, missing: { index, known: keys.map(([key]) => key) } };
    keys = entry?.[1];
  }
  return { value, used };
}
