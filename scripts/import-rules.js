// ESLint rules for the imports between our own files. The usual plugin passes over type imports.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const fileAt = (from, specifier) => resolve(dirname(from), specifier).replace(/\.js$/, '.ts');

/** Calls `check` for each relative import, re-export and `import()` of the linted file. */
function eachImport(context, check) {
  const visit = ({ source }) => {
    if (source?.value?.startsWith?.('.')) check(fileAt(context.filename, source.value), source);
  };
  const kinds = ['ImportDeclaration', 'ImportExpression', 'TSImportType'];
  return { [[...kinds, 'ExportAllDeclaration', 'ExportNamedDeclaration'].join()]: visit };
}

const known = new Map();

function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  if (!known.has(text)) {
    const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    known.set(text, specifiers);
  }
  return known.get(text).flatMap((each) => (each.startsWith('.') ? fileAt(file, each) : []));
}

/** The files on a way from `from` to `to`, if imports lead there. */
function wayTo(to, from, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const way = wayTo(to, next, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

const noCircle = {
  create(context) {
    const seen = new Set();
    return eachImport(context, (file, node) => {
      const way = wayTo(context.filename, file, seen)?.map((each) => relative(context.cwd, each));
      if (way) context.report({ node, message: `This import leads back: ${way.join(' → ')}.` });
    });
  },
};

/** Its option maps each folder under src/ to the others that it may import. */
const layers = {
  meta: { schema: [{ type: 'object' }] },
  create(context) {
    const folderOf = (file) => relative(resolve(context.cwd, 'src'), file).split(sep)[0];
    const folder = folderOf(context.filename);
    if (folder.endsWith('.ts')) return {};
    const allowed = context.options[0][folder] ?? [];
    const message = `src/${folder} may import: ${allowed.join(', ') || 'nothing'}.`;
    return eachImport(context, (file, node) => {
      if (![folder, ...allowed].includes(folderOf(file))) context.report({ node, message });
    });
  },
};

export default { rules: { 'no-circle': noCircle, layers } };
