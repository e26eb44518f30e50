import { commonExports, opening, usesRequire, type Dialect } from '../code/dialect.js';
import { namedImport, type Imports } from '../code/imports.js';
import { indented, listed } from '../code/layout.js';
import { quote } from '../code/literals.js';
import { SUPPORT_FILE } from '../support/modules.js';
import { SERVICES_FILE } from './services-file.js';

/** What index.eta gets. */
export interface IndexData {
  lang: Dialect['lang'];
  imports: string;
  opening: string;
  /** The array of functions that `register` calls in turn: any plugins, and then the route functions. */
  files: string;
  footer: string;
}

export function indexData(
  functions: { file: string; name: string; isDefault: boolean }[],
  plugins: string[],
  hasServices: boolean,
  imports: Imports,
  dialect: Dialect,
): IndexData {
  imports.helper('register');
  imports.types('App', 'Options');
  const services = hasServices && imports.name('Services');
  const options = services ? `Options<${services}>` : 'Options';
  const first = plugins.map((name) => imports.helper(name));
  const names = functions.map(({ file, name, isDefault }) =>
    imports.of({
      from: `${dialect.out}/${file}${dialect.ending}`,
      export: isDefault && !usesRequire(dialect) ? 'default' : name,
      name,
    }),
  );
  const { out, ending } = dialect;
  if (usesRequire(dialect))
    imports.of({
      from: `${out}/${SUPPORT_FILE}${ending}`,
      export: 'currentRoute',
      name: 'currentRoute',
    });

  const support = quote(imports.specifierOf(SUPPORT_FILE));
  const passedOn = imports.isTyped
    ? `export type RegisterOptions = ${options};\n${services ? `export type { ${services} };\n` : ''}export { currentRoute, type CurrentRoute } from ${support};`
    : `export { currentRoute } from ${support};`;
  return {
    lang: dialect.lang,
    imports: services
      ? `${namedImport([`type ${services}`], imports.specifierOf(SERVICES_FILE), dialect)}\n${imports.render()}`
      : imports.render(),
    opening: opening(dialect, 'registerRoutes', [
      ['app', 'App'],
      ['options', options, '{}'],
    ]),
    files: indented(listed('[', [...first, ...names], ']', 84)),
    footer: commonExports(dialect, ['registerRoutes', 'currentRoute']) || `\n${passedOn}\n`,
  };
}
