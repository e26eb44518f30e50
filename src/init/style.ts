/** How a project spells its modules. */
export interface Style {
  lang: 'ts' | 'js';
  /** JavaScript in a CommonJS package. */
  usesRequire: boolean;
}

/** `binding` is a name, or names in braces. */
export function importLine(binding: string, from: string, { usesRequire }: Style): string {
  return usesRequire
    ? `const ${binding} = require("${from}");`
    : `import ${binding} from "${from}";`;
}

export interface Module {
  /** A binding that starts with `type` is for TypeScript alone. */
  imports: [binding: string, from: string][];
  /** Its exports start a line with `export const` or `export function`. */
  body: string;
}

export function moduleText({ imports, body }: Module, style: Style): string {
  const lines = imports
    .filter(([binding]) => style.lang === 'ts' || !binding.startsWith('type '))
    .map(([binding, from]) => `${importLine(binding, from, style)}\n`);
  const names = [...body.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  const code =
    style.usesRequire && names.length > 0
      ? `${body.replace(/^export /gm, '')}\nmodule.exports = { ${names.join(', ')} };\n`
      : body;
  return lines.length > 0 ? `${lines.join('')}\n${code}` : code;
}
