import type { Place } from '../../model/problem.js';
import type { ResponseNote } from '../../model/results/handler-notes.js';
import type { Notes } from '../../model/types/graph.js';
import type { TypeRequest } from '../../model/types/request.js';
import { addNotes, parsedJson, type CommentTag } from '../../types/comments/field-comment.js';

/** What stands between the braces at the start of a text, and what follows them. */
function braced(text: string): [inner: string | undefined, rest: string] {
  let depth = 0;
  for (const { 0: token, index } of text.startsWith('{') ? text.matchAll(/[{}]/g) : []) {
    depth += token === '{' ? 1 : -1;
    if (depth === 0) return [text.slice(1, index), text.slice(index + 1).trim()];
  }
  return [undefined, text];
}

function withoutDash(text: string): string | undefined {
  return text.replace(/^[-–—:,]\s*/, '').replace(/^(['"])(.*)\1$/, '$2') || undefined;
}

/** A request for a type in a comment, as in `@returns {Promise<User>}`. A promise is unwrapped. */
export function typeInComment(text: string, { file, line, column }: Place): TypeRequest {
  return { file, line, column, of: 'text', written: awaited(text.replace(/\s+/g, ' ').trim()) };
}

export function awaited(written: string): string {
  const inner = /^Promise\.?<([^]*)>$/.exec(written)?.[1];
  // In `Promise<A> | Promise<B>` the first bracket is closed early.
  let depth = 0;
  for (const [token] of inner?.matchAll(/<|(?<!=)>/g) ?? [])
    if ((depth += token === '<' ? 1 : -1) < 0) return written;
  return (inner ?? written).trim().replace(/^void$/, 'undefined');
}

/** `{User} - The user`, as it follows `@returns` or the status of `@response`. */
export function readReturns(text: string, place: Place): ResponseNote {
  const [inner, rest] = text.startsWith('{@') ? [undefined, text] : braced(text);
  const [, mediaType, prose = ''] =
    /^(?:((?:application|audio|font|image|multipart|text|video|\*)\/[\w.+*-]+)(?:\s+|$))?([^]*)/.exec(
      rest,
    )!;
  const example = inner === undefined ? undefined : parsedJson(`{${inner}}`);
  const type = inner !== undefined && example === undefined ? inner : undefined;
  return {
    type: type === undefined ? undefined : typeInComment(type, place),
    example,
    mediaType,
    description: withoutDash(prose),
    place,
  };
}

/** `404 - No such user`, `409 {Conflict}` or `200 text/csv`. Undefined where it has no status. */
export function readResponse(text: string, place: Place): ResponseNote | undefined {
  const [, status, rest = ''] = /^([1-5](?:\d\d|xx)|default)\b,?\s*([^]*)/i.exec(text) ?? [];
  if (status === undefined) return undefined;
  const spelt = status.length === 3 ? status.toUpperCase() : 'default';
  return { ...readReturns(rest, place), status: spelt };
}

/** What `@param id - The user's id` and `@example id 7` say of the parameter `name`. */
export function readParameterTags(name: string, tags: readonly CommentTag[], notes: Notes): void {
  for (const tag of tags) {
    const isExample = tag.name === 'example';
    if (!isExample && !/^(?:param|arg|argument)$/.test(tag.name)) continue;
    const [, bracketed, bare, rest = ''] =
      /^(?:\[([\w$]+)[^\]]*\]|([\w$]+)(?!\S))\s*([^]*)/.exec(braced(tag.text)[1]) ?? [];
    if ((bracketed ?? bare) !== name) continue;
    if (isExample) addNotes(notes, '', [{ ...tag, text: rest }]);
    else notes.description ??= withoutDash(rest);
  }
}
