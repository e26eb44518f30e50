import { InputError, messageOf, type Hint } from '../../base/errors.js';
import { isConstraint, type TagValues } from '../../model/types/constraints.js';
import { FORMAT_NAMES } from '../../model/types/formats.js';
import type { JsonValue, Notes } from '../../model/types/graph.js';
import { patternOf, unicodePattern } from '../../model/types/pattern.js';
import { suggest } from '../../text/suggest.js';

/** One tag of a comment. `at` is its offset in the comment's source text. */
export interface CommentTag {
  name: string;
  text: string;
  at: number;
}

function invalid(message: string, hint: Hint): InputError {
  return new InputError('invalid-constraint', message, hint);
}

export function firstWord({ text }: CommentTag): string {
  return /^\S*/.exec(text)![0];
}

function anyNumber(tag: CommentTag): number {
  const word = firstWord(tag).replace(/(?<=\d)_(?=\d)/g, '');
  if (word !== '' && Number.isFinite(Number(word))) return Number(word);
  throw invalid(`@${tag.name} needs a number.`, `Write it as in "@${tag.name} 10".`);
}

function count(tag: CommentTag): number {
  const value = anyNumber(tag);
  if (Number.isInteger(value) && value >= 0) return value;
  throw invalid(`@${tag.name} cannot be ${value}.`, 'Give a whole number, from 0 up.');
}

function step(tag: CommentTag): number {
  const value = anyNumber(tag);
  if (value > 0) return value;
  throw invalid(`@${tag.name} cannot be ${value}.`, 'Give a number above 0.');
}

function flag(tag: CommentTag): true | undefined {
  return firstWord(tag) === 'false' ? undefined : true;
}

function pattern({ text }: CommentTag): string {
  const line = text.split('\n')[0]!.trim();
  // Slashes and quotes are taken as delimiters only around an anchored pattern, where they could not match.
  const [, , inner, flags] = /^([/"'`])(\^.*|.*\$)\1([a-z]*)$/.exec(line) ?? [];
  if (flags?.replace('u', ''))
    throw invalid(`@pattern cannot take the flags "${flags}".`, 'Spell them out, as in [a-zA-Z].');
  if (line === '')
    throw invalid('@pattern needs a pattern.', 'Write it as in "@pattern ^[a-z]+$".');
  try {
    patternOf(inner ?? line);
  } catch (error) {
    throw invalid(`${messageOf(error)}.`, 'Fix the pattern. It runs to the end of its line.');
  }
  return unicodePattern(inner ?? line) ?? inner ?? line;
}

function format(tag: CommentTag): TagValues['format'] {
  const name = firstWord(tag);
  const known = FORMAT_NAMES.find((each) => each === name);
  if (known) return known;
  const choices = `Use one of ${FORMAT_NAMES.join(', ')}, or a @pattern.`;
  throw invalid(`Unknown format "${name}".`, suggest(name, FORMAT_NAMES, choices));
}

/** A time without an offset is taken as UTC, so that every machine reads it alike. */
function moment(tag: CommentTag): string {
  const [, day = '', time = 'T00:00', offset = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:(T[\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/.exec(firstWord(tag)) ?? [];
  const date = new Date(day + time + offset);
  if (day !== '' && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day))
    return date.toISOString();
  throw invalid(`@${tag.name} needs a date.`, `Write it as in "@${tag.name} 2030-01-31".`);
}

/** How each kind of value is read from a constraint's tag. They throw an InputError. */
export const VALUE_READERS: {
  [Kind in keyof TagValues]: (tag: CommentTag) => TagValues[Kind] | undefined;
} = { flag, number: anyNumber, count, step, pattern, format, moment };

export function parsedJson(text: string): JsonValue | undefined {
  try {
    return JSON.parse(text) as JsonValue;
  } catch {
    return undefined;
  }
}

function withoutStars(text: string): string {
  return (text.includes('\n') ? text.replace(/[^\S\n]*\n[^\S\n]*(?:\* ?)?/g, '\n') : text).trim();
}

/** Splits the source text of a doc comment into its prose and its tags, several of which may share a line. */
export function splitComment(comment: string): { prose: string; tags: CommentTag[] } {
  const body = comment.replace(/\*+\/$/, '');
  const starts: { name: string; at: number }[] = [];
  for (const { 1: name, index } of body.matchAll(/`[^`\n]*`|(?<=[\s*])@([A-Za-z]+)(?=[\s({]|$)/g)) {
    if (name === undefined) continue;
    // A value may hold an @ of its own, so only a known tag or a new line ends it.
    const isInValue =
      /^(?:example|default|pattern)$/.test(starts.at(-1)?.name ?? '') &&
      !/\n[\s*]*$/.test(body.slice(starts.at(-1)!.at, index));
    if (!isInValue || isConstraint(name) || /^(?:example|default|deprecated)$/.test(name))
      starts.push({ name, at: index });
  }
  return {
    prose: withoutStars(body.slice(0, starts[0]?.at).replace(/^\/\*\*/, '')),
    tags: starts.map(({ name, at }, index) => ({
      name,
      at,
      text: withoutStars(body.slice(at + name.length + 1, starts[index + 1]?.at)),
    })),
  };
}

/**
 * Reads the description, `@example` and `@deprecated`. `@default` is read later, since it depends
 * on the type.
 */
export function addNotes(notes: Notes, prose: string, tags: readonly CommentTag[]): void {
  if (prose !== '') notes.description = prose;
  for (const { name, text } of tags) {
    if (name === 'deprecated') notes.deprecated = true;
    else if (name === 'description' && text !== '') notes.description = text;
    else if (name === 'example' && text !== '') {
      const code = text.replace(/^```\w*\n([^]*)\n```$/, '$1');
      const value = parsedJson(code);
      (notes.examples ??= []).push(value === undefined ? code.replace(/^'(.*)'$/, '$1') : value);
    }
  }
}
