// Prepares the modules in templates/ for copying into users' projects: each whole, in TypeScript and
// in JavaScript, with its imports as data, since their spelling depends on the project.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

const compilerOptions = { target: 'ES2022', module: 'ESNext', useDefineForClassFields: false };

const parse = (text) => ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest, true);

const has = (statement, kind) => statement.modifiers?.some((modifier) => modifier.kind === kind);

function importOf({ importClause: clause, moduleSpecifier }) {
  const names = (clause.namedBindings?.elements ?? []).map(
    (element) => `${clause.isTypeOnly ? 'type ' : ''}${element.getText()}`,
  );
  return { from: moduleSpecifier.text, whole: clause.name?.text, names };
}

function nameOf(statement) {
  return (statement.name ?? statement.declarationList.declarations[0].name).text;
}

const isType = (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);

/** The compiler drops blank lines, so each statement is compiled by itself. */
async function asJavaScript(statements, style) {
  const blocks = statements
    .filter((statement) => !isType(statement) && !has(statement, ts.SyntaxKind.DeclareKeyword))
    .map((statement) => {
      const [, gap, text] = /^(\s*)([^]*)$/.exec(statement.getFullText());
      const marked = text.replaceAll('\n\n', '\n// BLANK\n');
      const { outputText } = ts.transpileModule(marked, { compilerOptions });
      return (gap.includes('\n\n') ? '\n' : '') + outputText.replace(/ *\/\/ BLANK/g, '');
    });
  return format(blocks.join(''), { ...style, parser: 'babel' });
}

export async function modulesIn(folder) {
  const style = await resolveConfig(join(folder, 'module.ts'));
  const modules = {};
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.ts'))) {
    const text = readFileSync(join(folder, file), 'utf8');
    const { statements } = parse(text);
    const imports = statements.filter(ts.isImportDeclaration);
    const others = statements.slice(imports.length);
    const exported = others.filter((statement) => has(statement, ts.SyntaxKind.ExportKeyword));
    modules[file.slice(0, -'.ts'.length)] = {
      comment: imports.length > 0 ? text.slice(0, imports[0].getStart()) : '',
      imports: imports.map(importOf),
      exports: exported.map(
        (statement) => `${isType(statement) ? 'type ' : ''}${nameOf(statement)}`,
      ),
      lacks: exported
        .filter((statement) => has(statement, ts.SyntaxKind.DeclareKeyword))
        .map(nameOf),
      ts: text.slice(imports.at(-1)?.end ?? 0).trimStart(),
      js: await asJavaScript(others, style),
    };
  }
  return modules;
}
