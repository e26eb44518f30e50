import { commonExports, opening, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { array, quote } from '../code/literals.js';

/** What index.eta gets. */
export interface IndexData {
  lang: Dialect['lang'];
  imports: string;
  opening: string;
  /** The array of route functions, in the order in which to call them. */
  files: string;
  footer: string;
}

export function indexData(
  functions: { file: string; name: string; isDefault: boolean }[],
  imports: Imports,
  dialect: Dialect,
): IndexData {
  const names = functions.map(({ file, name, isDefault }) =>
    imports.of({
      from: `${dialect.out}/${file}${dialect.ending}`,
      export: isDefault && !usesRequire(dialect) ? 'default' : name,
      name,
    }),
  );
  imports.helper('register');
  imports.types('App', 'Options');
  if (usesRequire(dialect)) imports.helper('currentRoute');

  const support = quote(imports.supportSpecifier());
  const passedOn =
    dialect.lang === 'ts'
      ? 'currentRoute, type CurrentRoute, type Options as RegisterOptions'
      : 'currentRoute';
  const inline = array(names);
  return {
    lang: dialect.lang,
    imports: imports.render(),
    opening: opening(dialect, 'registerRoutes', [
      ['app', 'App'],
      ['options', 'Options', '{}'],
    ]),
    files: inline.length <= 72 ? inline : `[\n${names.map((name) => `    ${name},\n`).join('')}  ]`,
    footer:
      commonExports(dialect, ['registerRoutes', 'currentRoute']) ||
      `\nexport { ${passedOn} } from ${support};\n`,
  };
}
