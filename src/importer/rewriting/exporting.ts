import type { Node } from 'oxc-parser';
import type { Dialect } from '../../emit/code/dialect.js';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { isDirective } from '../../scanner/parsing/ast/statements.js';
import { contains, nodesIn } from '../../scanner/parsing/ast/tree.js';
import { isTypeScript } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import type { SourceFile } from '../code/source-file.js';
import type { ExtractedModule, Lifted } from './extracted-module.js';
import { cutOut, isApiBlock, ownComments } from './cutting.js';
import { itemsOf, partDeclaring, type DeadCode } from './dead-code.js';
import type { Draft } from './drafts.js';

/* Writes an extracted module's exports, and leaves the old file what it still needs of them. */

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
function typeFor({ source }: ExtractedModule, { node, params = [] }: Lifted): string | undefined {
  const isUntyped = (each: Node): boolean =>
    isFunction(each) &&
    each.params.some((param) => !(param as { typeAnnotation?: unknown }).typeAnnotation);
  if (!isTypeScript(source.file) || !isUntyped(node)) return undefined;
  const fields = params.map((name) => `${name}: string`).join('; ');
  return fields ? `RequestHandler<{ ${fields} }>` : 'RequestHandler';
}

/** Cuts all out of a copy of the old file but what the extracted module needs. */
export function keepOnlyNeeded({ source, needed }: ExtractedModule, { edits }: Draft): void {
  const parts = new Set([...needed].map((binding) => partDeclaring(source, binding)));
  const isKept = (node: Node): boolean => [...parts].some((part) => contains(node, part));
  const unneeded = (node: Node): Node[] => {
    if (isDirective(node)) return [];
    return parts.has(node) ? [] : isKept(node) ? itemsOf(node).flatMap(unneeded) : [node];
  };
  const { body, hashbang } = source.program;
  cutOut(edits, new Set(body.flatMap(unneeded)), new Set());
  const spans = body.filter(isKept).map((node) => ({
    start: (node === body[0] ? node : (ownComments(source, node)[0] ?? node)).start,
    end: source.text.indexOf('\n', node.end) + 1 || source.text.length,
  }));
  for (const comment of [...source.comments, ...(hashbang ? [hashbang] : [])])
    if (!spans.some((span) => contains(span, comment))) edits.remove(comment);
}

/** `old` is the same draft as `own` where the extracted module is its file. `docs` are the lines above lifted handlers. */
export function writeExports(
  extracted: ExtractedModule,
  [own, old]: [Draft, Draft],
  docs: ReadonlyMap<Node, string[]>,
  dead: DeadCode,
  dialect: Dialect,
): void {
  const { source, isInPlace } = extracted;
  const { isModule, semicolon } = source;
  const isAlive = (node: Node): boolean => !dead.has({ source, node });
  const isStillUsed = (node: Node): boolean =>
    isAlive(source.parentOf(node)!) && !dead.nodes.has(node);
  const isReplaced =
    isInPlace &&
    source.program.body.some(
      (node) => /^module\.exports\s*=/.test(source.textOf(node)) && isAlive(node),
    );
  const atEnd: string[] = [];
  const takenBack: [Node, string][] = [];

  const lifted = [...extracted.lifted.values()].sort((a, b) => a.node.start - b.node.start);
  for (const each of lifted) {
    const { node, name } = each;
    const type = typeFor(extracted, each);
    const isConstant = isModule || isReplaced || (isInPlace && isStillUsed(node));
    const head = isConstant
      ? `${isModule ? 'export ' : ''}const ${name}${type ? `: ${type}` : ''}`
      : `exports.${name}`;
    const lines = [...(docs.get(node) ?? []), `${head} = ${dedented(source, node)}${semicolon}`];
    const top = source.topOf(node);
    // Code in a function may use what is declared further down.
    if (source.isInFunction(node)) own.edits.append(lines);
    else own.edits.insertAbove((ownComments(source, top)[0] ?? top).start, lines, true);
    if (isConstant && !isModule) atEnd.push(name);
    if (!isStillUsed(node)) continue;
    const parent = source.parentOf(node)!;
    old.edits.replace(
      node,
      parent.type === 'Property' && parent.shorthand ? `${source.textOf(node)}: ${name}` : name,
    );
    takenBack.push([node, name]);
  }
  const hasType = [...source.bindings.values()].some(
    (it) => it.name === 'RequestHandler' && own.keeps(it),
  );
  if (!hasType && lifted.some((each) => typeFor(extracted, each)))
    own.addImport(`import type { RequestHandler } from ${own.quoted('express')}${semicolon}`);

  const isUsedInOld = ({ references }: Binding): boolean =>
    references.some((node) => isAlive(node) && !lifted.some((it) => contains(it.node, node)));
  const leftBehind = extracted.moved.filter(isUsedInOld);
  for (const { name, declaration } of new Set([...extracted.shared, ...leftBehind])) {
    const top = source.topOf(declaration);
    if (isModule && itemsOf(top).length < 2) own.edits.insert(top.start, 'export ');
    else atEnd.push(name);
  }
  if (atEnd.length > 0) {
    const holder = isReplaced ? 'module.exports' : 'exports';
    const lines = isModule
      ? [`export { ${atEnd.join(', ')} }`]
      : atEnd.map((name) => `${holder}.${name} = ${name}`);
    own.edits.append(lines.map((line) => line + semicolon));
  }

  takenBack.push(...leftBehind.map(({ declaration, name }): [Node, string] => [declaration, name]));
  if (isInPlace || takenBack.length === 0) return;
  const line = old.importLine(
    takenBack.map(([, name]) => name),
    own.file,
    dialect,
  );
  const first = source.topOf(takenBack.map(([node]) => node).sort((a, b) => a.start - b.start)[0]!);
  if (isModule) old.addImport(line);
  else
    old.edits.insertAbove(
      (source.commentsAbove(first.start).find((it) => !isApiBlock(it)) ?? first).start,
      [line],
    );
}
