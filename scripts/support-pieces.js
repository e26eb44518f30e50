// Cuts the support code in templates/ into its top-level declarations, each in TypeScript and in
// JavaScript, so that a project's support file can hold only what its routes use.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

/** The names that code refers to, leaving out property names and what it declares inside itself. */
function namesUsedIn(code) {
  const used = new Set();
  const file = ts.createSourceFile('piece.ts', code, ts.ScriptTarget.Latest, true);
  const declares = (node, name) =>
    ts.isIdentifier(node)
      ? node.text === name
      : node.elements.some((element) => element.name && declares(element.name, name));
  const isLocal = (node) => {
    for (let scope = node.parent; scope !== file; scope = scope.parent) {
      const statements = ts.isBlock(scope) ? scope.statements.filter(ts.isVariableStatement) : [];
      const bindings = [
        ...(scope.parameters ?? []),
        ...(scope.initializer?.declarations ?? []),
        ...statements.flatMap((statement) => statement.declarationList.declarations),
      ];
      if (bindings.some((binding) => declares(binding.name, node.text))) return true;
    }
    return false;
  };
  const visit = (node) => {
    const { parent } = node;
    const isLabel =
      (parent?.name === node && !ts.isShorthandPropertyAssignment(parent)) ||
      parent?.propertyName === node ||
      (parent?.right === node && ts.isQualifiedName(parent));
    if (ts.isIdentifier(node) && !isLabel && !isLocal(node)) used.add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return [...used];
}

function importsOf({ importClause: clause, moduleSpecifier: { text: from } }) {
  if (from.startsWith('.')) return [];
  const named = (clause.namedBindings?.elements ?? []).map((element) => ({
    name: element.name.text,
    import: {
      from,
      export: (element.propertyName ?? element.name).text,
      type: clause.isTypeOnly || element.isTypeOnly,
    },
  }));
  return clause.name
    ? [{ name: clause.name.text, import: { from, export: 'default' } }, ...named]
    : named;
}

export async function piecesIn(folder) {
  const style = { ...(await resolveConfig(join(folder, 'framework.ts'))), parser: 'babel' };
  const pieces = [];
  for (const name of readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .sort()) {
    const text = readFileSync(join(folder, name), 'utf8');
    for (const statement of ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true)
      .statements) {
      if (ts.isImportDeclaration(statement)) {
        pieces.push(...importsOf(statement));
        continue;
      }
      const declared = (statement.name ?? statement.declarationList.declarations[0].name).text;
      if (statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword)) {
        pieces.push({ name: declared, required: true });
        continue;
      }
      const comment = text.slice(statement.getFullStart(), statement.getStart()).trim();
      const code = statement.getText().replace(/^export /, '');
      const compilerOptions = {
        target: 'ES2022',
        module: 'ESNext',
        useDefineForClassFields: false,
      };
      const js = await format(ts.transpileModule(code, { compilerOptions }).outputText, style);
      pieces.push({
        name: declared,
        comment,
        ts: { code, uses: namesUsedIn(code) },
        js: js.trim() === '' ? undefined : { code: js.trim(), uses: namesUsedIn(js) },
      });
    }
  }
  return pieces;
}
