import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../base/errors.js';
import { decode } from '../text/decode.js';
import { locator } from '../text/locator.js';

/** A config that did not load, with the position of the error where that is known. */
export class ConfigError extends InputError {
  constructor(
    message: string,
    hint: string,
    readonly position?: { line: number; column: number },
  ) {
    super('config', message, hint);
  }
}

export function readText(path: string): string {
  return decode(readFileSync(path)).text;
}

/**
 * The offset of a JSON syntax error. Where the message has no position, a binary search over
 * prefixes of the text finds it.
 */
function errorOffsetIn(text: string, message: string): number {
  const stated = /position (\d+)/.exec(message)?.[1];
  if (stated !== undefined) return Number(stated);
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    try {
      JSON.parse(text.slice(0, middle + 1));
      low = middle + 1;
    } catch (error) {
      if (messageOf(error).startsWith('Unexpected token')) high = middle;
      else low = middle + 1;
    }
  }
  return low;
}

export function parseJson(
  text: string,
  hint = 'JSON has no comments or trailing commas, and its strings take double quotes.',
): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = locator(text)(errorOffsetIn(text, message));
    throw new ConfigError(
      `This file is not valid JSON: ${message.replace(/ in JSON at .*|, [."].*/s, '')}.`,
      /[“”]/.test(text) ? `${hint} Replace its curly quotes.` : hint,
      position,
    );
  }
}

const STRING = /"(?:[^"\\\n]|\\.)*"/g;

/** Turns each match outside strings into spaces, which keeps every position. */
function blanked(text: string, pattern: RegExp): string {
  return text.replace(
    new RegExp(`(${STRING.source})|${pattern.source}`, 'g'),
    (found, string?: string) => string ?? found.replace(/./g, ' '),
  );
}

/** Blanks comments, trailing commas and odd spaces, as tsc allows them. */
function withoutComments(text: string): string {
  return blanked(blanked(text, /\/\/.*|\/\*[^]*?\*\/|[^\S\n]|\u200b/), /,(?=\s*[\]}])/);
}

const STRUCTURE_HINT = 'Look for a missing bracket, comma or double quote.';

export function parseCommentedJson(text: string): unknown {
  return parseJson(withoutComments(text), STRUCTURE_HINT);
}

/** The text of a tsconfig, as plain JSON. */
export function readCommentedJson(path: string): string {
  const text = withoutComments(readText(path));
  // get-tsconfig would read a broken file as far as it can, and the rest may decide how imports end.
  // Only the structure is checked, since tsc takes strings that JSON does not, such as ".\dist".
  const skeleton = text.replace(STRING, (string) => `"${' '.repeat(string.length - 2)}"`);
  if (text.trim() !== '') parseJson(skeleton, STRUCTURE_HINT);
  return text;
}
