import type { Declaration, KeyTree, Link, SourceModule, Sources } from '../model/source.js';
import { ExportSearch, isWholeModule, listExports, type Match } from './export-search.js';
import { declarationExportedAs } from './lookup.js';

/** What a name stands for at run time. Without `declaration` it is the whole of a module. */
export interface Value {
  file: string;
  declaration?: Declaration;
}

/** A module as a whole is a value of its own, unless `module.exports = …` replaces it. */
class ValueSearch extends ExportSearch<Value> {
  protected exportNamesFor(module: SourceModule, name: string): string[] {
    return [isWholeModule(module, name) ? '*' : name];
  }

  protected declared(file: string, as: string): Match<Value> | undefined {
    const declaration = declarationExportedAs(this.sources.read(file), [as]);
    return declaration && { result: { file, declaration } };
  }

  protected override asModule(file: string, name: string): Match<Value> | undefined {
    return isWholeModule(this.sources.read(file), name) ? { result: { file } } : undefined;
  }
}

/** The value behind an import in `file`. Undefined if it comes from a package or is computed. */
export function importedValue(
  sources: Sources,
  file: string,
  { from, name }: Pick<Link, 'from' | 'name'>,
): Value | undefined {
  const found = new ValueSearch(sources).imported(file, from, name);
  return found === 'package' ? undefined : found;
}

/** The value behind an export of `file`. Undefined if it comes from a package or is computed. */
export function exportedValue(sources: Sources, file: string, name: string): Value | undefined {
  const found = new ValueSearch(sources).exported(file, name);
  return found === 'package' ? undefined : found;
}

/** A member that certainly does not exist: its index in the path, and the names that do exist there. */
export interface MissingMember {
  index: number;
  known: string[];
}

/**
 * Follows a member path such as `guards.auth.admin` through module namespaces until it reaches a
 * declaration. `used` counts the names that led there. The rest are checked against the
 * declaration's keys.
 */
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
    const known = value ? undefined : listExports(sources, file);
    if (known?.isComplete) return { value, used, missing: { index: used, known: known.names } };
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
