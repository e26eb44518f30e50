import { needsIsolation } from './isolate.js';
import { parseProgram } from './parse.js';

type Node = Record<string, unknown> & { type?: string };

/** Where a node stands, and how a literal or a directive is spelled. */
const LAYOUT = new Set(['start', 'end', 'raw', 'directive']);

/** The operands of a chain such as `a && (b && c)`, which a formatter may regroup. */
function operandsOf(node: Node, operator: unknown): Node[] {
  return node.type === 'LogicalExpression' && node.operator === operator
    ? [node.left, node.right].flatMap((side) => operandsOf(side as Node, operator))
    : [node];
}

/** A replacer for `JSON.stringify`, which leaves out of a syntax tree what a formatter may change. */
function withoutLayout(this: Node, key: string, value: unknown): unknown {
  if (LAYOUT.has(key)) return undefined;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return value;
  // Code without semicolons has one before a line that starts with a bracket.
  if (Array.isArray(value)) return value.filter((each?: Node) => each?.type !== 'EmptyStatement');
  const node = value as Node;
  // A key may gain or lose its quotes.
  if (key === 'key' && !this.computed && node.type !== 'PrivateIdentifier')
    return String(node.name ?? node.value);
  if (node.type === 'LogicalExpression') return [node.operator, operandsOf(node, node.operator)];
  return node;
}

function meaningOf(file: string, text: string): string | undefined {
  if (needsIsolation(text)) return undefined;
  const { program, comments, errors } = parseProgram(file, text);
  if (errors.length > 0) return undefined;
  const prose = comments.map(({ value }) => value.replace(/\s+/g, ' ').trim());
  return JSON.stringify([program, prose], withoutLayout);
}

/** Whether two texts have the same syntax tree and comments, as a file has before and after a formatter. */
export function isSameCode(file: string, one: string, other: string): boolean {
  const meaning = meaningOf(file, one);
  return meaning !== undefined && meaning === meaningOf(file, other);
}
