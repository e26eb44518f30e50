import type { Node } from 'oxc-parser';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { contains, nodesIn } from '../../scanner/parsing/ast/tree.js';
import { isTypeScript } from '../../text/words.js';
import type { SourceFile } from '../code/source-file.js';
import type { ConvertedFile, Lifted } from './converted-file.js';
import { ownComments } from './cutting.js';
import { itemsOf, type DeadCode } from './dead-code.js';
import type { Draft } from './drafts.js';

/** The code of a node, moved to the start of the line. A template's own lines are left as they are. */
function dedented(source: SourceFile, node: Node): string {
  const indent = source.indentAt(node.start);
  const texts = nodesIn(node).filter(
    ({ type }) => type === 'TemplateLiteral' || type === 'Literal',
  );
  return source.textOf(node).replace(/\n[ \t]*/g, (gap, at: number) => {
    const isText = texts.some((text) =>
      contains(text, { start: node.start + at, end: node.start + at + 1 }),
    );
    return !isText && gap.startsWith(`\n${indent}`) ? `\n${gap.slice(indent.length + 1)}` : gap;
  });
}

/** A function's parameters had their types from the router's method, and now need them from elsewhere. */
function typeFor(source: SourceFile, { node, params }: Lifted): string | undefined {
  const isUntyped = (each: Node): boolean =>
    isFunction(each) &&
    each.params.some((param) => !(param as { typeAnnotation?: unknown }).typeAnnotation);
  if (!isTypeScript(source.file) || !isUntyped(node)) return undefined;
  const fields = params.map((name) => `${name}: string`).join('; ');
  return fields ? `RequestHandler<{ ${fields} }>` : 'RequestHandler';
}

/** Writes the exports of a file that has lost its router. `docs` are the lines above lifted handlers. */
export function writeExports(
  converted: ConvertedFile,
  draft: Draft,
  docs: ReadonlyMap<Node, string[]>,
  dead: DeadCode,
): void {
  const { source, edits } = draft;
  const { isModule, semicolon } = source;
  const isReplaced = source.program.body.some(
    (node) => /^module\.exports\s*=/.test(source.textOf(node)) && !dead.has({ source, node }),
  );
  const atEnd: string[] = [];
  const lifted = [...converted.lifted.values()].sort((a, b) => a.node.start - b.node.start);
  for (const each of lifted) {
    const { node, name } = each;
    const type = typeFor(source, each);
    const head =
      isModule || isReplaced
        ? `${isModule ? 'export ' : ''}const ${name}${type ? `: ${type}` : ''}`
        : `exports.${name}`;
    const lines = [...docs.get(node)!, `${head} = ${dedented(source, node)}${semicolon}`];
    const top = source.topOf(node);
    // Code in a function may use what is declared further down.
    if (source.isInFunction(node)) edits.append(lines);
    else edits.insertAbove((ownComments(source, top)[0] ?? top).start, lines, true);
    if (isReplaced && !isModule) atEnd.push(name);
  }
  const hasType = [...source.bindings.values()].some(
    (it) => it.name === 'RequestHandler' && draft.keeps(it),
  );
  if (!hasType && lifted.some((each) => typeFor(source, each)))
    draft.addImport(`import type { RequestHandler } from ${draft.quoted('express')}${semicolon}`);

  for (const { name, declaration } of converted.shared) {
    const top = source.topOf(declaration);
    if (isModule && itemsOf(top).length < 2) edits.insert(top.start, 'export ');
    else atEnd.push(name);
  }
  if (atEnd.length === 0) return;
  const holder = isReplaced ? 'module.exports' : 'exports';
  const lines = isModule
    ? [`export { ${atEnd.join(', ')} }`]
    : atEnd.map((name) => `${holder}.${name} = ${name}`);
  edits.append(lines.map((line) => line + semicolon));
}
