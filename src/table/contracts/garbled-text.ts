import type { Place } from '../../model/problem.js';
import type { TagIssue, TypeNode } from '../../model/types/graph.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { childrenOf } from '../../model/types/walk.js';
import { printable } from '../../text/printable.js';

function isGarbled(value: unknown): boolean {
  if (typeof value === 'string') return value.includes('\uFFFD');
  return typeof value === 'object' && value !== null && JSON.stringify(value).includes('\uFFFD');
}

/**
 * The first literal, pattern or default in a type that has U+FFFD, the mark of a character lost in
 * decoding.
 */
function garbledIn(node: TypeNode): unknown {
  if (isGarbled(node.constraints?.pattern)) return node.constraints!.pattern;
  if (node.kind === 'literal') return isGarbled(node.value) ? node.value : undefined;
  if (node.kind === 'string') return node.templates?.flatMap(({ texts }) => texts).find(isGarbled);
  for (const field of node.kind === 'object' ? node.fields : []) {
    if (isGarbled(field.name)) return field.name;
    if (isGarbled(field.default)) return field.default;
  }
  for (const [, child] of childrenOf(node)) {
    const found = garbledIn(child);
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * Reports text in a type whose file was not saved as UTF-8. A validator made from a garbled
 * `'café'` would refuse the real word.
 */
export function garbledText(
  { type, named }: TypeAnswer,
  { file, line, column }: Place,
): TagIssue[] {
  const issues: TagIssue[] = [];
  for (const each of [{ type, name: undefined, default: undefined }, ...named]) {
    const value = isGarbled(each.default) ? each.default : garbledIn(each.type);
    if (value === undefined) continue;
    const owner = each.name === undefined ? 'this type' : `the type ${each.name}`;
    issues.push({
      place: { file, line, column },
      message: `${printable(JSON.stringify(value))} in ${owner} holds bytes that are not UTF-8.`,
      hint: 'Its file seems to be in a legacy encoding such as Windows-1252. Save it as UTF-8.',
    });
  }
  return issues;
}
