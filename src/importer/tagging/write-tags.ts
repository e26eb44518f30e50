import type { Comment, Node } from 'oxc-parser';
import type { SourceFile } from '../code/source-file.js';
import { isDirective, statementsOf } from '../../scanner/parsing/ast/statements.js';
import { contains } from '../../scanner/parsing/ast/tree.js';
import type { ExpressLayer } from '../reading/model.js';
import { isImport } from '../rewriting/converted-file.js';
import { ownComments } from '../rewriting/cutting.js';
import type { Draft } from '../rewriting/drafts.js';
import { docComment, type OldComments } from './comments.js';
import type { Layout, HandlerAddress, TagLine, ChainMiddleware } from './layout.js';
import type { Names } from './names.js';
import type { Spelled } from './spelling.js';

const LONGEST_LINE = 80;

/** The comments that were written for a route: above its statement or its link of a chain, in it, or beside it. */
function commentsOn({ source, node, items, router }: ExpressLayer): Comment[] {
  const callee = (node as { callee: Node }).callee;
  const dot = callee.type === 'MemberExpression' ? callee.property.start - 1 : node.start;
  const statement = source.ancestorsOf(node).find((it) => statementsOf(source.parentOf(it)))!;
  const isFirst =
    router.layers.find(
      (it) =>
        it.source === source &&
        it.kind === 'route' &&
        it.node.start >= statement.start &&
        it.node.end <= statement.end,
    )?.node === node;
  const isInside = (comment: Comment): boolean =>
    contains({ start: dot, end: node.end }, comment) &&
    !items.some((item) => item.source === source && contains(item.node, comment));
  const isBeside = ({ start }: Comment): boolean =>
    start >= node.end && /^;?[ \t]*$/.test(source.text.slice(node.end, start));
  // A comment that further lines follow without a gap or a comment of their own is their heading, as is a single word.
  const next = statementsOf(source.parentOf(statement))!.find((it) => it.start >= statement.end);
  const isHeading =
    next?.type === 'ExpressionStatement' &&
    /^[ \t\r]*\n[ \t]*$/.test(source.text.slice(statement.end, next.start)) &&
    router.layers.some((it) => it.source === source && contains(next, it.node));
  return [
    ...(isFirst && !isHeading && statement.type === 'ExpressionStatement'
      ? ownComments(source, statement).filter(({ value }) => !/^\s*\w+\s*$/.test(value))
      : []),
    ...source.commentsAbove(dot),
    ...source.comments.filter((comment) => isInside(comment) || isBeside(comment)),
  ];
}

/** Where a file's header goes: below its directives, and above its first statement and the comments on that. */
function headerOffset(source: SourceFile): { offset: number; isAboveImport: boolean } {
  const first = source.program.body.find((node) => !isDirective(node))!;
  const isAboveImport = /^(?:import\b|(?:const|let|var)\b[^=]*=\s*require\()/.test(
    source.textOf(first),
  );
  return {
    offset: (isAboveImport ? first : (source.commentsAbove(first.start)[0] ?? first)).start,
    isAboveImport,
  };
}

export interface Tagging {
  draft: Draft;
  layout: Layout;
  served: HandlerAddress[];
  /** docroute reads the file already. */
  isScanned: boolean;
}

/** Writes one file's tags. Returns the comments for its lifted handlers, which are not in it yet. */
export function writeTags(
  { draft, layout, served, isScanned }: Tagging,
  spelled: ReadonlyMap<ChainMiddleware, Spelled>,
  names: Names,
  comments: OldComments,
): Map<Node, string[]> {
  const linesOf = ({ text, middleware }: TagLine): string[] => {
    const items = middleware.map((use) => names.code(spelled.get(use)!));
    if (items.length === 0) return [text];
    if (text)
      return [`${text} middleware=${items.length > 1 ? `[${items.join(', ')}]` : items[0]}`];
    const lines = items.join(', ').length < LONGEST_LINE - 15 ? [items.join(', ')] : items;
    return lines.map((line) => `@middleware ${line}`);
  };
  const header = layout.header.flatMap(linesOf);
  const tags = [...layout.handlers].map(([location, lines]) => ({
    location,
    lines: lines.flatMap(linesOf),
  }));

  const { edits, source } = draft;
  const opening = [...names.importLines(), ...header];
  if (opening.length > 0) {
    const { offset, isAboveImport } = headerOffset(source);
    const keepsImport = [...source.bindings.values()].some(
      (it) => it.scope.type === 'Program' && isImport(it) && draft.keeps(it),
    );
    const isApart = !isAboveImport || !keepsImport || source.commentsAbove(offset).length > 0;
    edits.insertAbove(offset, docComment(opening), isApart);
  }
  const lifted = new Map<Node, string[]>();
  for (const { location, lines } of tags) {
    const layers = served.filter((it) => it.location === location).map(({ chain }) => chain.layer);
    const onRoute = [...new Set(layers.flatMap(commentsOn))];
    if (location.isLifted)
      lifted.set(location.node, comments.docFor(onRoute, lines, layers[0]!.source));
    else comments.addTags(edits, location.node, lines, comments.proseOf(onRoute), isScanned);
  }
  if (!isScanned) comments.clean(edits);
  return lifted;
}
