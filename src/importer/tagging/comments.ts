import type { Comment, Node } from 'oxc-parser';
import type { TagRegistry } from '../../tags/registry.js';
import type { Edits } from '../code/edits.js';
import type { SourceFile } from '../code/source-file.js';
import { isApiBlock, ownComments } from '../rewriting/cutting.js';

/** Tags that JSDoc has too, and that say nothing about how a request gets to a handler. */
const STILL_TRUE = /^(?:des|desc|description|summary|deprecated|version|tag|file|api)$/i;
const TAG = /^[\s*/]*@([\w-]+)(?![\w/@.-])[ \t:]*(.*)/s;

/** A comment that another tool reads, and that has to stay straight above its code. */
function isPragma({ value }: Comment): boolean {
  return /^[\s*]*(?:eslint|@ts-|prettier-|istanbul |c8 |biome-|tslint)/.test(value);
}

/** A comment that names a section, such as `// User routes` or a row of dashes. */
function isHeading({ value }: Comment): boolean {
  return /^[\s*]*(?:[-=#/~]{3,}.*|.{0,40}\b(?:routes|endpoints)\b[^\n]{0,20})[\s*]*$/i.test(value);
}

function linesOf({ type, value }: Comment): string[] {
  const lines = value
    .split(/\r?\n/)
    .map((line) => line.replace(type === 'Line' ? /^\/*\s?/ : /^\s*\** ?/, '').trimEnd());
  return trimmed(lines).map((line) => line.replaceAll('*/', '*\\/'));
}

function trimmed(lines: string[]): string[] {
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}

export function docComment(lines: readonly string[]): string[] {
  if (lines.length === 1) return [`/** ${lines[0]} */`];
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

/** Rewrites the comments of files that had no tags of ours. What those say about routes is never believed. */
export class OldComments {
  readonly #rewritten = new Set<Comment>();

  constructor(private readonly registry: TagRegistry) {}

  isStale(line: string): boolean {
    const name = TAG.exec(line)?.[1];
    return (
      name !== undefined &&
      !STILL_TRUE.test(name) &&
      (/^auth$/i.test(name) || !!this.registry.get(name))
    );
  }

  /** What is worth keeping of some comments. The text of a `@desc` becomes the description. */
  proseOf(comments: readonly Comment[]): string[] {
    const isProse = (it: Comment): boolean => !isPragma(it) && !isApiBlock(it) && !isHeading(it);
    const lines = comments.filter(isProse).flatMap(linesOf);
    const kept = lines.filter((line) => !this.isStale(line));
    const isDescription = (line: string): boolean => /^\s*@desc?\b/i.test(line);
    const firstTag = kept.findIndex((line) => TAG.test(line));
    const [intro, rest] =
      firstTag < 0 ? [kept, []] : [kept.slice(0, firstTag), kept.slice(firstTag)];
    const described = rest.filter(isDescription).map((line) => TAG.exec(line)![2]!);
    return trimmed([...intro, ...described, ...rest.filter((line) => !isDescription(line))]);
  }

  /** The doc comment of a handler that leaves its route, and the pragmas that go with it. */
  docFor(comments: readonly Comment[], tags: string[], source: SourceFile): string[] {
    const pragmas = comments.filter(isPragma).map((comment) => source.textOf(comment));
    return [...docComment([...this.proseOf(comments), ...tags]), ...pragmas];
  }

  /** Puts tags above a declaration, into its old comment where it has one. `onRoute` is what its routes' comments said. */
  addTags(edits: Edits, node: Node, tags: string[], onRoute: string[], isScanned: boolean): void {
    const { source } = edits;
    const start = Math.min(
      node.start,
      ...source.nodes
        .filter((it) => it.type === 'Decorator' && source.parentOf(it) === node)
        .map((it) => it.start),
    );
    const above = ownComments(source, { ...node, start });
    const own = above.filter((it) => !isPragma(it) && !isHeading(it));
    // In a file that docroute reads already, a doc comment's tags are meant.
    const isRead = ({ type, value }: Comment): boolean =>
      isScanned && type === 'Block' && value.startsWith('*');
    const prose = own.flatMap((it) => (isRead(it) ? linesOf(it) : []));
    prose.unshift(...this.proseOf(own.filter((it) => !isRead(it))));
    const said = above.map(({ value }) => value).join('\n');
    const added = trimmed(onRoute.filter((line) => !line || !said.includes(line)));
    const firstTag = prose.findIndex((line) => TAG.test(line));
    prose.splice(firstTag < 0 ? prose.length : firstTag, 0, ...added);
    const lines = docComment([...prose, ...tags]);
    for (const comment of own) {
      this.#rewritten.add(comment);
      edits.remove(comment);
    }
    const pragma = above.at(-1);
    const at = pragma && isPragma(pragma) ? pragma.start : start;
    edits.insertAbove(at, lines);
  }

  /** Takes the stale tags out of the other comments, where one would make a route that the app never had. */
  clean(edits: Edits): void {
    const { source } = edits;
    const bodies = source.nodes.filter(({ type }) => type === 'BlockStatement');
    for (const comment of source.comments) {
      if (this.#rewritten.has(comment) || isApiBlock(comment)) continue;
      const lines = source.textOf(comment).split('\n');
      const isInCode = (): boolean =>
        bodies.some(({ start, end }) => start < comment.start && comment.end < end);
      if (!lines.some((line) => this.isStale(line)) || isInCode()) continue;
      const kept = linesOf(comment).filter((line) => !this.isStale(line));
      const indent = source.indentAt(comment.start);
      if (trimmed(kept).length === 0) edits.remove(comment);
      else edits.replace(comment, docComment(trimmed(kept)).join(`\n${indent}`));
    }
  }
}
