import type { Comment, Node } from 'oxc-parser';
import type { Edits } from '../code/edits.js';
import type { SourceFile } from '../code/source-file.js';
import { statementsOf } from '../../scanner/parsing/ast/statements.js';
import { childrenOf, contains, type NodeOf, type Span } from '../../scanner/parsing/ast/tree.js';

/** Whether a comment is part of an API document, which swagger-jsdoc or apiDoc finds by its file. */
export function isApiBlock({ value }: Comment): boolean {
  return /@(?:swagger|openapi)\b|@api\s+\{/.test(value);
}

function blocksIn({ comments }: SourceFile, span: Span): Comment[] {
  return comments.filter((comment) => contains(span, comment) && isApiBlock(comment));
}

/** The comments above a statement that belong to it alone. */
export function ownComments(source: SourceFile, node: Node): Comment[] {
  const above = source.commentsAbove(node.start);
  return above.slice(above.findLastIndex(isApiBlock) + 1);
}

/** Whether the comments above a statement that goes may be meant for the file, or for the next lines too. */
function speaksForMore(source: SourceFile, node: Node, goes: (node: Node) => boolean): boolean {
  const siblings = statementsOf(source.parentOf(node))!;
  if (node === source.program.body[0]) return true;
  const text = source.textOf(node);
  const standsAlone =
    /^[\w$.]+\s*\.(?!use\b|forEach\b)\w+\(/.test(text) ||
    (/^(?:const|let|function)\b/.test(text) && !text.includes('require('));
  for (let at = siblings.indexOf(node) + 1; !standsAlone && at < siblings.length; at++) {
    const gap = source.text.slice(siblings[at - 1]!.end, siblings[at]!.start);
    if (!/^[ \t\r]*\n[ \t]*$/.test(gap)) return false;
    if (!goes(siblings[at]!)) return true;
  }
  return false;
}

function cutSpecifiers(
  edits: Edits,
  node: NodeOf<'ImportDeclaration'>,
  goes: (node: Node) => boolean,
): void {
  const { text } = edits.source;
  const [first, ...rest] = node.specifiers;
  const hasDefault = first!.type === 'ImportDefaultSpecifier';
  const named = hasDefault ? rest : node.specifiers;
  if (hasDefault && named.every(goes)) {
    const last = named.at(-1)!;
    const end = last.type === 'ImportSpecifier' ? text.indexOf('}', last.end) + 1 : last.end;
    return edits.replace({ start: first!.end, end }, '');
  }
  if (hasDefault && goes(first!))
    edits.replace(
      { start: first!.start, end: first!.end + text.slice(first!.end).search(/[{*]/) },
      '',
    );
  edits.removeItems(named, goes);
}

/** Cuts nodes and the links of call chains out of a file. `heads` keep the comments above them. */
export function cutOut(
  edits: Edits,
  nodes: ReadonlySet<Node>,
  links: ReadonlySet<Node>,
  heads: readonly Node[] = [],
): void {
  const { source } = edits;
  const goes = (node: Node): boolean => nodes.has(node);
  const lists = new Set<Node>();
  for (const node of source.nodes.filter((it) => goes(it) || links.has(it))) {
    const parent = source.parentOf(node)!;
    if (source.ancestorsOf(node).some(goes)) continue;
    if (node.type === 'CallExpression' && links.has(node)) {
      const { object } = node.callee as NodeOf<'MemberExpression'>;
      // The receiver may stand in brackets.
      const brackets = /^[\s)]*\)/.exec(source.text.slice(object.end, node.end))?.[0] ?? '';
      const start = object.end + brackets.length;
      const block = blocksIn(source, { start, end: node.end }).at(-1);
      edits.replace({ start: block?.end ?? start, end: node.end }, '');
    } else if (statementsOf(parent)) {
      const keepsComments = heads.includes(node) || speaksForMore(source, node, goes);
      const [first = node] = keepsComments ? [] : ownComments(source, node);
      for (const block of blocksIn(source, node)) {
        const lines = source.textOf(block).split(/\r?\n/);
        const indent = source.indentAt(block.start);
        edits.insertAbove(
          first.start,
          lines.map((line) => line.replace(indent, '')),
          true,
        );
      }
      // A row of dashes below a statement frames it.
      const rule = /^\r?\n[ \t]*(?:\/\*[-=*]{4,}\*\/|\/\/ ?[-=]{4,}$)/m.exec(
        source.text.slice(node.end),
      );
      edits.remove({
        start: first.start,
        end: node.end + (rule?.index === 0 ? rule[0].length : 0),
      });
    } else if (node.type === 'MethodDefinition')
      edits.remove({ start: (ownComments(source, node)[0] ?? node).start, end: node.end });
    else if (node.type.endsWith('Statement')) edits.replace(node, '{}');
    else lists.add(parent);
  }
  for (const list of lists) {
    const items =
      list.type === 'CallExpression'
        ? list.arguments
        : 'specifiers' in list
          ? list.specifiers
          : 'properties' in list
            ? list.properties
            : childrenOf(list);
    if (list.type === 'ImportDeclaration') cutSpecifiers(edits, list, goes);
    else if (items.every(goes)) edits.replace(list, list.type === 'ArrayExpression' ? '[]' : '{}');
    else edits.removeItems(items, goes);
  }
}
