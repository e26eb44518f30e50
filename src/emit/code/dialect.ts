import { posix } from 'node:path';
import { remember } from '../../base/collections.js';

/** The kind of code that a project's generated files are written in. */
export interface Dialect {
  lang: 'ts' | 'js';
  module: 'esm' | 'cjs';
  /** How imports of the project's files end. `ts` keeps each file's own ending. */
  importExtension: 'js' | 'ts' | 'none';
  /** The ending of generated files, with its dot. */
  ending: string;
  /** The output folder, from the project's root. */
  out: string;
  /** The project's root, with forward slashes. Only paths between files are ever written. */
  root: string;
}

/** TypeScript is written with `import` and `export` whichever kind of module it compiles to. */
export function usesRequire({ lang, module }: Dialect): boolean {
  return lang === 'js' && module === 'cjs';
}

/** From a generated file to a folder. Each takes a while to work out, and many imports share it. */
const ways = new Map<string, string>();

/** How the generated file `from`, under the output folder, imports the project's file `to`. */
export function specifier(
  from: string,
  to: string,
  { root, out, importExtension, lang }: Dialect,
): string {
  const cut = to.lastIndexOf('/') + 1;
  const folder = to.slice(0, cut);
  const way = remember(ways, `${root}\0${out}\0${from}\0${folder}`, () =>
    posix.relative(posix.dirname(posix.join(root, out, from)), posix.join(root, folder)),
  );
  let path = way === '' ? to.slice(cut) : `${way}/${to.slice(cut)}`;
  if (importExtension !== 'ts') path = path.replace(/\.([cm]?)ts$|\.tsx$/, '.$1js');
  if (importExtension !== 'ts' && lang === 'ts') path = path.replace(/\.jsx$/, '.js');
  if (importExtension === 'none') path = path.replace(/\.js$/, '');
  return path.startsWith('../') ? path : `./${path}`;
}

/** The line that opens a function, where `signature` is its name and parameters with their types. */
export function opening(
  dialect: Dialect,
  name: string,
  parameters: [name: string, type: string, initial?: string][],
  isDefault = false,
): string {
  const typed = dialect.lang === 'ts';
  const list = parameters.map(
    ([parameter, type, initial]) =>
      `${parameter}${typed ? `: ${type}` : ''}${initial ? ` = ${initial}` : ''}`,
  );
  const keyword = usesRequire(dialect) ? '' : isDefault ? 'export default ' : 'export ';
  return `${keyword}function ${name}(${list.join(', ')})${typed ? ': void' : ''} {`;
}

/** What a CommonJS file ends with; nothing for any other. */
export function commonExports(dialect: Dialect, names: readonly string[]): string {
  if (!usesRequire(dialect)) return '';
  const line = `module.exports = { ${names.join(', ')} };`;
  return `\n${line.length <= 100 ? line : `module.exports = {\n${names.map((name) => `  ${name},\n`).join('')}};`}\n`;
}
