import { remember } from '../base/collections.js';
import { Memo } from '../cache/memo.js';
import { lookupOf, type Lookup } from '../cache/lookup.js';
import type { Import } from '../model/expression.js';
import type { Sources } from '../model/source.js';
import { camelCase, stemOf } from '../text/words.js';
import { exportNames, findExport, type Declared } from './lookup.js';

/** An export that a name in a tag leads to. */
export interface Named {
  /** Identifies the declaration, so that two re-exports of one function compare equal. */
  id: string;
  import: Import;
  /** Absent for what a package exports. */
  declared?: Declared;
}

/** A value that a project file exports, to be imported as `name`. */
export function namedExport(
  sources: Sources,
  file: string,
  exported: string,
  name: string,
): Named | undefined {
  const found = findExport(sources, file, exported);
  if (!found || (found !== 'package' && found.declaration.kind === 'type')) return undefined;
  const { commonjs, declarations } = sources.read(file);
  const isWhole =
    exported === 'default' && declarations.some(({ exports }) => exports.includes('*'));
  const source: Import = { from: file, export: isWhole ? '*' : exported, name, commonjs };
  if (found === 'package') return { id: `${file}#${exported}`, import: source };
  const { line, column } = found.declaration;
  return { id: `${found.file}:${line}:${column}`, import: source, declared: found };
}

/** The arguments of `namedExport`. */
type Export = [file: string, exported: string, name: string];

/** The exports under `middleware.paths`. A default export goes by its file's name, and by its own. */
function exportsByName(sources: Sources): Map<string, Export[]> {
  const byName = new Map<string, Export[]>();
  for (const file of sources.middleware) {
    const stem = stemOf(file).replace(/[.-]middleware$/, '');
    for (const exported of exportNames(sources, file)) {
      const isDefault = exported === 'default' || exported === '*';
      const each: Export = [file, exported, isDefault ? camelCase(stem) : exported];
      const named = namedExport(sources, ...each);
      if (!named) continue;
      const names = isDefault
        ? [stemOf(file), stem, camelCase(stem), named.declared?.declaration.name]
        : [exported];
      for (const name of names) if (name) remember(byName, name, () => []).push(each);
    }
  }
  return byName;
}

/**
 * Indexes the exports under `middleware.paths` by name. A cached result that looks up one name
 * depends only on the files that export it.
 */
export function indexMiddleware(sources: Sources, memo = new Memo()): Lookup<Named[]> {
  const index = lookupOf(memo, 'middleware', () => exportsByName(sources));
  return {
    ...index,
    get: (name) => index.get(name)?.map((each) => namedExport(sources, ...each)!),
  };
}
