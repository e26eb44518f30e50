import type { Place } from '../../model/problem.js';
import type { Doc } from '../../model/source.js';
import type { TagRegistry } from '../registry.js';
import type { Tag, TagSubject } from '../tag.js';
import { skipBrackets } from './lexical.js';
import { isForeign, nearMiss } from './near-misses.js';
import { readBare, readBracketed, type Reading, type TagUse } from './reading.js';

const NAME = String.raw`\p{L}[\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*`;
const TAG_HERE = new RegExp(String.raw`[@＠]\p{Cf}*(${NAME})\p{Cf}*`, 'uy');
/** A fast path for ASCII tag names, since Unicode property classes are slow to compile and to match. */
const ASCII_TAG_HERE = /@([A-Za-z]+)(?=[ (]|$)/y;
/** A line that can be nothing but prose. */
const PLAIN_PROSE = /^\w[^@＠]*$/;
/** A tag's name inside a line. Code spans and `{@link}` are matched only to be passed over. */
const TAG_IN_PROSE = new RegExp(
  String.raw`\x60[^\x60]*\x60|\{@[^}]{0,200}\}|(?<![\p{L}\p{N}/\\])[@＠](${NAME})(?![\p{L}\p{N}/-]|\.\p{L})`,
  'gu',
);
/**
 * A tag's name among another tag's values. It has to follow a separator, and does not count inside
 * quotes.
 */
const TAG_IN_VALUES = new RegExp(
  String.raw`\x60[^\x60]*\x60|(?<![^\s=,([])(?:'[^']*'|"[^"]*")|(?<![^\s,;)])[@＠](${NAME})(?![\p{L}\p{N}/-]|\.\p{L})`,
  'gu',
);
/** A tag's arguments, with nothing after them but other tags. */
const LONE_CALL = /^[(（].*?[)）]\s*(?:$|[@＠])/;
const MARGIN = /^(?:[\s\p{Cf}]|\*+(?=\s*[@＠]))*/u;
/**
 * The start or end of a Markdown code fence. More than three tildes are taken for a heading's
 * underline.
 */
const FENCE = /^\s*(?:```|~~~(?!~))(?!.*```)/;

/** Finds the tags of one comment, and tells them from its prose and from other tools' tags. */
export function readComment(doc: Doc, subject: TagSubject, registry: TagRegistry): Reading {
  const reader = new CommentReader(doc, subject, registry);
  reader.read();
  return reader.reading;
}

/** Whether a call such as `limit({ max: 5 })` among a tag's values has yet to be closed. */
function isInsideCall(text: string): boolean {
  const call = /^(?:[\w$.,:\s]|\([^()]*\))*?[\w$](?=\((?![^()]*\)))/.exec(text);
  return call !== null && skipBrackets(text, call[0].length) > text.length;
}

class CommentReader {
  readonly reading: Reading = { uses: [], others: [], mentions: [], intro: '' };
  readonly #lines: string[];
  #row = 0;
  /** The tag that the coming lines of prose follow. */
  #last: TagUse | undefined;
  #example: { indent: number; empty: boolean } | undefined;
  #sawTag = false;
  /** Where the name that was last found ends. */
  #nameEnd = 0;

  constructor(
    private readonly doc: Doc,
    private readonly subject: TagSubject,
    private readonly registry: TagRegistry,
  ) {
    this.#lines = doc.text.split('\n');
  }

  read(): void {
    const lines = this.#lines;
    for (; this.#row < lines.length; this.#row++) {
      const line = lines[this.#row]!;
      if (!this.#sawTag && PLAIN_PROSE.test(line)) {
        this.reading.intro += `${line}\n`;
        continue;
      }
      const start = line[0] === '@' ? 0 : line === '' ? 0 : MARGIN.exec(line)![0].length;
      if (start === line.length) {
        this.#last = undefined;
        if (!this.#sawTag) this.reading.intro += '\n';
      } else if (this.#nameAt(line, start) === undefined) {
        if (!this.#skipFence()) this.#prose(line, start);
      } else if (!this.#isExampleText(line, start)) {
        this.#tags(start);
      }
    }
  }

  #place(at: number, row = this.#row): Place {
    return {
      file: this.subject.file,
      line: this.doc.line + row,
      column: (this.doc.columns[row] ?? 1) + at,
    };
  }

  #nameAt(line: string, at: number): string | undefined {
    if (line[at] !== '@' && line[at] !== '＠') return undefined;
    TAG_HERE.lastIndex = ASCII_TAG_HERE.lastIndex = at;
    const match = ASCII_TAG_HERE.exec(line) ?? TAG_HERE.exec(line);
    this.#nameEnd = at + (match?.[0].length ?? 0);
    return match?.[1];
  }

  #startsWithTag(row: number): boolean {
    const line = this.#lines[row] ?? '';
    return /^@[A-Za-z]/.test(line) || /^[\s*]*[@＠]\p{L}/u.test(line);
  }

  /** Skips a fenced code block. An unclosed fence skips nothing, so that a typo cannot hide a guard. */
  #skipFence(): boolean {
    const lines = this.#lines;
    if (!FENCE.test(lines[this.#row]!)) return false;
    let close = this.#row + 1;
    while (close < lines.length && !/```|~~~/.test(lines[close]!)) close++;
    // A fence with a language name opens another block, so the first one was never closed.
    if (close === lines.length || /(?:```|~~~)\w/.test(lines[close]!)) return false;
    this.#row = close;
    this.#last = undefined;
    if (this.#example) this.#example.empty = false;
    return true;
  }

  /** As in JSDoc, the next tag ends an example, unless it is indented or is the example's first line. */
  #isExampleText(line: string, start: number): boolean {
    const example = this.#example;
    if (!example) return false;
    const indent = this.#place(start).column - example.indent;
    const isText = indent > 0 || (example.empty && !isForeign(this.#nameAt(line, start)!));
    // An indent of one space may be a typo, so a guard tag there is reported and not skipped as
    // example text.
    if (isText && indent < 2) this.#mentions(line, start, line.length, 'guard');
    example.empty = false;
    if (!isText) this.#example = undefined;
    return isText;
  }

  #prose(line: string, start: number): void {
    if (this.#example) {
      this.#example.empty = false;
      return;
    }
    const tagAt = this.#lines.length === 1 ? this.#nextTag(line, start, true) : undefined;
    const text = line.slice(start, tagAt);
    if (!this.#sawTag) this.reading.intro += `${text}\n`;
    const mentioned = this.reading.mentions.length;
    this.#mentions(line, start, tagAt ?? line.length);
    if (this.#last && this.reading.mentions.length === mentioned)
      (this.#last.trailing ??= []).push(text);
    if (tagAt !== undefined) this.#tags(tagAt);
  }

  #mentions(line: string, from: number, to: number, onlyKind?: string): void {
    if (!/[@＠]/.test(line)) return;
    // "@ middleware auth" is a tag with a stray space.
    const text = line.slice(from, to).replace(/^[@＠] (\p{L}+)|[@＠] (middleware)/giu, '@$1$2 ');
    for (const match of text.matchAll(TAG_IN_PROSE)) {
      const name = match[1];
      if (name === undefined) continue;
      const rest = text.slice(match.index + match[0].length, match.index + 500);
      const tag =
        this.registry.get(name) ??
        (name.length > 7 ? nearMiss(name, rest, this.registry)?.tag : undefined);
      if (
        !tag ||
        (onlyKind && (tag.kind ?? 'guard') !== onlyKind) ||
        !this.#counts(tag, name, rest)
      )
        continue;
      this.reading.mentions.push({ tag, name, place: this.#place(from + match.index) });
    }
  }

  #counts(tag: Tag, name: string, rest: string): boolean {
    return (
      this.#bracketAt(tag, rest) >= 0 ||
      (tag.claims?.(rest.trim(), this.subject, name.toLowerCase()) ?? true)
    );
  }

  /**
   * The offset of the bracket in `@tag(…)` within the text after the tag's name, or -1 for the bare
   * form `@tag value`.
   */
  #bracketAt(tag: Tag, rest: string): number {
    if (/^[(（[{]/.test(rest)) return 0;
    const spaced = /^\s+(?=[(（])/.exec(rest)?.[0].length;
    if (spaced === undefined) return -1;
    const couldBeProse = tag.syntax === 'text' || tag.claims !== undefined;
    return !couldBeProse || /^\s+.(?:\s*['"“‘/]|\w+\s*=|[^()]*\)\s*$)/.test(rest) ? spaced : -1;
  }

  /**
   * The offset of the next tag on a line. In prose, it has to look like one in use: an unknown tag
   * does so as a call that is no part of a sentence, as in `Lists users. @Role('admin')`.
   */
  #nextTag(line: string, from: number, inProse: boolean): number | undefined {
    if (line.indexOf('@', from) < 0 && line.indexOf('＠', from) < 0) return undefined;
    for (const match of line.slice(from).matchAll(TAG_IN_VALUES)) {
      const name = match[1];
      if (name === undefined) continue;
      const at = from + match.index;
      if (!inProse) return at;
      const rest = line.slice(at + match[0].length, at + 500);
      const tag = this.registry.get(name);
      if (!tag) {
        if (nearMiss(name, rest.trim(), this.registry) || /^(?:param|access|example)$/.test(name))
          return at;
        if (/^\s*$|[.!?。]\s+$/.test(line.slice(from, at)) && LONE_CALL.test(rest)) return at;
      } else if (
        tag.kind === 'route'
          ? /^\s*(?:$|[(（@/]|\S+\s*$|[\w{}|, ]+\s\/)/.test(rest)
          : this.#counts(tag, name, rest)
      ) {
        return at;
      }
    }
    return undefined;
  }

  /** Reads the tag at an offset of the current line, and those that follow it there. */
  #tags(first: number): void {
    this.#sawTag = true;
    let afterOurs = this.#lines.length === 1;
    for (let at: number | undefined = first; at !== undefined;) {
      const line: string = this.#lines[this.#row]!;
      const name = this.#nameAt(line, at)!;
      const nameEnd = this.#nameEnd;
      const place = this.#place(at);
      const tag = this.registry.get(name);
      const bracket = tag ? this.#bracketAt(tag, line.slice(nameEnd)) : -1;
      if (tag && bracket >= 0) {
        at = this.#callForm({ tag, name, place }, nameEnd + bracket);
        afterOurs = true;
        continue;
      }

      // A switch such as `@conventions` has no text of its own that could start with an @.
      const isSwitch = tag?.syntax === 'text' && tag.kind !== 'documentation';
      const next: number | undefined =
        (isSwitch ? this.#adjacentTag(line, nameEnd) : undefined) ??
        this.#nextTag(line, nameEnd, !tag || tag.syntax === 'text');
      const text = line
        .slice(nameEnd, next)
        .replace(/^(?:\s*[:=：](?=\s|$)|[=：]|:(?=\w))/, '')
        .trim();
      if (tag && (tag.claims?.(text, this.subject, name.toLowerCase()) ?? true)) {
        at = this.#bareForm({ tag, name, place }, text, nameEnd, next);
        afterOurs = true;
        continue;
      }

      this.#last = undefined;
      if (name.toLowerCase() === 'example') {
        this.#example = { indent: place.column, empty: line.slice(nameEnd).trim() === '' };
        return;
      }
      // A package's name, as in @koa/router, is no tag.
      if (line[nameEnd] !== '/')
        this.reading.others.push({ name, place, call: /[(（]/.test(line[nameEnd] ?? ''), text });
      at = afterOurs ? next : undefined;
      this.#mentions(line, nameEnd, at ?? line.length);
    }
  }

  #add(use: TagUse): void {
    this.reading.uses.push((this.#last = use));
  }

  #callForm(use: TagUse, bracket: number): number | undefined {
    this.#add(use);
    const lines = this.#lines;
    let text = lines[this.#row]!.slice(bracket);
    let length = readBracketed(use, text, this.doc);
    let end = bracket + (length ?? 0);
    if (length === undefined) {
      // The arguments may go on below, as far as the next tag.
      let last = this.#row;
      while (last + 1 < lines.length && !this.#startsWithTag(last + 1))
        text += `\n${lines[++last]}`;
      use.error = undefined;
      length = readBracketed(use, text, this.doc);
      if (length === undefined) {
        this.#row = last;
        return undefined;
      }
      const read = text.slice(0, length).split('\n');
      this.#row += read.length - 1;
      end = read.at(-1)!.length;
    }
    const line = lines[this.#row]!;
    if (end === line.length) return undefined;
    const next = this.#nextTag(line, end, true) ?? this.#adjacentTag(line, end);
    use.trailing = [line.slice(end, next)];
    this.#mentions(line, end, next ?? line.length);
    return next;
  }

  #adjacentTag(line: string, from: number): number | undefined {
    const at = from + /^[\s,;]*/.exec(line.slice(from))![0].length;
    return this.#nameAt(line, at) === undefined ? undefined : at;
  }

  #bareForm(
    use: TagUse,
    first: string,
    from: number,
    next: number | undefined,
  ): number | undefined {
    this.#add(use);
    const isText = use.tag.syntax === 'text';
    const parts = [first];
    if (isText) this.#mentions(this.#lines[this.#row]!, from, next ?? Infinity);
    while (next === undefined && this.#runsOn(use.tag, parts)) {
      const line = this.#lines[++this.#row]!;
      next = isText ? undefined : this.#nextTag(line, 0, false);
      const part = line.slice(0, next).trim();
      parts.push(!isText && part.startsWith('.') ? parts.pop()! + part : part);
      if (isText) this.#mentions(line, 0, Infinity);
    }
    readBare(use, parts.join(' ').trim(), 'replace', this.doc);
    if (use.args?.prose) {
      const line = this.#lines[this.#row]!;
      this.#mentions(line, Math.max(from, line.lastIndexOf(use.args.prose)), next ?? Infinity);
    }
    return next;
  }

  /** Whether a bare tag's value goes on in the next line. */
  #runsOn(tag: Tag, parts: readonly string[]): boolean {
    const line = this.#lines[this.#row + 1]?.trim();
    if (!line || this.#startsWithTag(this.#row + 1) || FENCE.test(line)) return false;
    const soFar = parts.at(-1)!;
    if (tag.syntax === 'text' || /[,，[]$/.test(soFar) || /^[,，\]]/.test(line)) return true;
    if ((soFar.endsWith(')') && /^\.\w+\(/.test(line)) || isInsideCall(parts.join(' ')))
      return true;
    const key = /^(\w+)\s*=/.exec(line)?.[1]?.toLowerCase();
    if (key !== undefined) return tag.params?.some((param) => param.toLowerCase() === key) ?? false;
    return (
      soFar === '' &&
      (tag.kind === 'route'
        ? /^(?:[A-Z]+ +)?\//.test(line)
        : (tag.kind ?? 'guard') === 'guard' && !/^\p{Lu}\S* /u.test(line))
    );
  }
}
