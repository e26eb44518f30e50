import { InputError } from '../../base/errors.js';
import type { Import } from '../../model/expression.js';
import type { Link, Sources } from '../../model/source.js';
import { exportedValue, importedValue, type Value } from '../../symbols/values.js';
import { isSourceFile } from '../../text/words.js';

/** A name that generated code can import. `value` is what it is, where that can be seen. */
export interface Importable {
  import: Import;
  value?: Value;
  /** It comes from a package through `import type`, so it may not exist at run time. */
  mayBeType?: boolean;
}

/**
 * What a top-level name of a file refers to: something that generated code can import, or `private`
 * for a value that is not exported.
 */
export function nameInScope(
  sources: Sources,
  file: string,
  name: string,
): Importable | 'private' | undefined {
  const { imports, declarations, constants, aliases = [], commonjs } = sources.read(file);
  const link = imports.find(({ as }) => as === name);
  if (link) return imported(sources, file, link);

  const own = declarations.filter((declaration) => declaration.name === name);
  const declaration = own.find(({ kind }) => kind !== 'type') ?? own[0];
  const exported = declaration?.exports.includes(name) ? name : declaration?.exports[0];
  if (exported !== undefined)
    return {
      import: { from: file, export: exported, name, commonjs },
      value: { file, declaration },
    };
  const value = exportedValue(sources, file, name);
  if (value) return { import: { from: file, export: name, name, commonjs }, value };
  const isData = declaration && (declaration.keys ?? !/^(?:type|function)$/.test(declaration.kind));
  // The scanner records `create` in `const { user: { create } } = require(…)` as an alias, with no
  // declaration.
  const isAlias = !declaration && aliases.some((alias) => alias.name === name);
  return isData || isAlias || constants?.includes(name) ? 'private' : undefined;
}

function imported(sources: Sources, file: string, link: Link): Importable {
  const { as: name, from, namespace } = link;
  const target = sources.resolve(file, from);
  if (target === undefined) {
    throw new InputError(
      'unknown-reference',
      `${name} is imported from "${from}", which cannot be found.`,
      `Fix the import, or install its package. If the word is meant, write '${name}'.`,
    );
  }
  const byName: Import = { from, package: true, export: link.name, name, namespace };
  if (target === 'package') return { import: byName, mayBeType: link.typeOnly };
  if (!isSourceFile(target.file)) {
    throw new InputError(
      'unknown-reference',
      `${name} comes from "${from}", which the route files cannot import.`,
      'Export the value from a module, and name that.',
    );
  }
  const value = importedValue(sources, file, link);
  // A bare specifier is kept, since it may lead somewhere else once the project is built.
  if (!/^[./]/.test(from)) return { import: byName, value };
  const { commonjs } = sources.read(target.file);
  const isWhole = link.name === '*' || (link.name === 'default' && commonjs);
  const source: Import = { from: target.file, export: isWhole ? '*' : link.name, name, commonjs };
  source.built = target.built;
  if (isWhole && !commonjs) source.namespace = true;
  return { import: source, value };
}
