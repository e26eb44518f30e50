import { InputError } from '../../base/errors.js';
import { codeOf } from '../../text/printable.js';
import { checkRouteCount, limits } from '../limits.js';
import { parsePattern } from './pattern.js';
import type { Segment, Template, Variable } from './segments.js';

interface Placeholder extends Variable {
  mark?: '?' | '*';
}
type Atom = string | Placeholder;
/** An array is an optional part. */
type Token = Atom | Token[];

const ONLY_TEXT = /^[\w/.~@-]*$/;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const IN_BRACES = /^\s*(\*?)([\p{L}_$][\p{L}\p{N}_$-]*)([?*+]?)\s*(?::(.*)|<(.*)>(\?)?)?\s*$/su;
const UNWRITABLE = /[\p{Cc}\p{Cs}\u200b\u200e\u200f\u2060\ufeff“”‘（）｛｝／]/u;

/** Parses a path in any of the common spellings. Optional parts give several paths. */
export function parsePath(text: string): Segment[][] {
  if (ONLY_TEXT.test(text)) return [text.split('/').filter(Boolean).map(toLiteral)];
  // Clients send é as one character, however an editor has stored it.
  return expand(markOptionalTail(tokenize(text.normalize()))).map((atoms) =>
    toSegments(atoms, text),
  );
}

/**
 * Writes each parameter of a valid path as `{name}`, without its pattern, so that the literal text
 * can be examined.
 */
export function withBareParameters(text: string): string {
  const write = (token: Token): string => {
    if (Array.isArray(token)) return `[${token.map(write).join('')}]`;
    return typeof token === 'string' ? token : `{${token.name}${token.mark ?? ''}}`;
  };
  return tokenize(text).map(write).join('');
}

/** Parses a host such as `{tenant}.example.com`. */
export function parseHost(text: string): Template {
  const host = text.replace(/\.$/, '');
  const tokens = host.includes('{') ? tokenize(host) : [host];
  const template: Template = [];
  for (const token of tokens) {
    if (typeof token === 'string' && /^[\w.-]+$/.test(token)) template.push(token.toLowerCase());
    else if (typeof token === 'object' && !Array.isArray(token) && !token.mark)
      template.push(token);
    else {
      throw new InputError(
        'invalid-host',
        `"${text}" is not a host name.`,
        'Write the name alone, in ASCII, as in {tenant}.example.com. @scheme and @port set the rest.',
      );
    }
  }
  return template;
}

function invalid(path: string, reason: string, hint: string): InputError {
  return new InputError('invalid-path', `The path "${path}" ${reason}.`, hint);
}

function tokenize(path: string): Token[] {
  const odd = UNWRITABLE.exec(path)?.[0];
  if (odd) throw invalid(path, `holds the character ${odd} (U+${codeOf(odd)})`, 'Retype it.');

  const open: { tokens: Token[]; closer: string }[] = [];
  let tokens: Token[] = [];
  let at = 0;

  const append = (text: string): void => {
    const last = tokens.at(-1);
    if (typeof last === 'string') tokens[tokens.length - 1] = last + text;
    else tokens.push(text);
  };
  const readName = (): string | undefined => {
    NAME.lastIndex = at;
    const name = NAME.exec(path)?.[0];
    at += name?.length ?? 0;
    return name;
  };
  // Reads up to the bracket that closes the one just passed.
  const readEnclosed = (opener: string, closer: string): string => {
    const start = at;
    for (let depth = 1; at < path.length; at++) {
      if (path[at] === '\\') at++;
      else if (path[at] === opener) depth++;
      else if (path[at] === closer && --depth === 0) return path.slice(start, at++);
    }
    throw invalid(path, `has a "${opener}" that is never closed`, `Add the "${closer}".`);
  };

  while (at < path.length) {
    const char = path[at++]!;
    if (char === '\\') {
      const next = path[at++] ?? '';
      if (!/[:*()[\]/]/.test(next)) {
        throw invalid(
          path,
          'holds a backslash',
          'Separate segments with "/". A regex belongs to a parameter, as in {id:\\d+}.',
        );
      }
      append(next);
    } else if (char === '[' || (char === '{' && /[/.:]/.test(path[at] ?? ''))) {
      if (open.length === limits.argumentDepth) {
        throw invalid(path, 'nests optional parts more than 32 deep', 'Write separate paths.');
      }
      open.push({ tokens, closer: char === '[' ? ']' : '}' });
      tokens.push((tokens = []));
    } else if (char === ']' || char === '}') {
      const outer = open.pop();
      if (outer?.closer !== char) throw invalid(path, `has a stray "${char}"`, 'Remove it.');
      tokens = outer.tokens;
    } else if (char === '{') {
      tokens.push(inBraces(readEnclosed('{', '}'), path));
    } else if (char === '*') {
      if (path[at] === '*') at++;
      tokens.push({ name: readName() ?? 'rest', mark: '*' });
    } else if (char === ':') {
      const name = readName();
      if (name === undefined) {
        append(char);
        continue;
      }
      const placeholder: Placeholder = { name };
      const opener = path[at];
      // Hono writes :id{\d+}, and Express 5 writes an optional part as {/:tab}.
      if (opener === '(' || (opener === '{' && !/^(?:\/|\.:)/.test(path.slice(at + 1, at + 3)))) {
        at++;
        const pattern = readEnclosed(opener, opener === '(' ? ')' : '}');
        placeholder.pattern = parsePattern(pattern === '*' ? '.*' : pattern);
      }
      if (/[?*+]/.test(path[at] ?? '')) applyMark(placeholder, path[at++]!);
      tokens.push(placeholder);
    } else if (char === '?' || char === '#') {
      throw invalid(
        path,
        `holds a "${char}"`,
        'An optional parameter is written {name?}, and optional text as in /ab[cd]e.',
      );
    } else if (char === '<' && /^[\w:]+>/.test(path.slice(at))) {
      throw invalid(path, 'has a parameter in angle brackets', 'Write it as {name}.');
    } else {
      append(char);
    }
  }
  const unclosed = open.pop();
  if (unclosed) {
    throw invalid(
      path,
      'has an optional part that is never closed',
      `Add the "${unclosed.closer}".`,
    );
  }
  return tokens;
}

function applyMark(placeholder: Placeholder, mark: string): void {
  if (mark === '+') placeholder.pattern ??= '.+';
  else if (mark === '?' || mark === '*') placeholder.mark = mark;
}

function inBraces(body: string, path: string): Placeholder {
  const [, star, name, mark, afterColon, inAngles, lateMark] = IN_BRACES.exec(body) ?? [];
  if (name === undefined) {
    throw invalid(
      path,
      `has a parameter that cannot be read, {${body}}`,
      'Write {name}, {name?}, {name*} or {name:pattern}. A name starts with a letter.',
    );
  }
  const placeholder: Placeholder = { name };
  const pattern = afterColon ?? inAngles;
  if (pattern !== undefined) placeholder.pattern = parsePattern(pattern.trim());
  applyMark(placeholder, star || mark || lateMark || '');
  return placeholder;
}

/** `/users[/{id}]` is one path with an optional parameter, the same as `/users/{id?}`. */
function markOptionalTail(tokens: Token[]): Token[] {
  const group = tokens.at(-1);
  if (!Array.isArray(group)) return tokens;
  const inner = markOptionalTail(group);
  const [slash, param, ...rest] = inner;
  if (slash !== '/' || typeof param !== 'object' || Array.isArray(param)) return tokens;
  const optionalRest = rest.every((token, index) =>
    index % 2 === 0 ? token === '/' : (token as Placeholder).mark === '?',
  );
  if (!optionalRest) return tokens;
  return [...tokens.slice(0, -1), slash, { ...param, mark: param.mark ?? '?' }, ...rest];
}

function expand(tokens: Token[]): Atom[][] {
  let paths: Atom[][] = [[]];
  tokens.forEach((token, index) => {
    if (Array.isArray(token)) {
      const inner = expand(token);
      checkRouteCount(paths.length * (inner.length + 1));
      paths = paths.flatMap((path) => [path, ...inner.map((atoms) => [...path, ...atoms])]);
      return;
    }
    const before = tokens[index - 1];
    const inSegment = typeof before === 'string' && !before.endsWith('/');
    if (typeof token === 'string' || token.mark !== '?' || !inSegment) {
      for (const path of paths) path.push(token);
      return;
    }
    // In {name}.{ext?}, the separator goes when the parameter does.
    checkRouteCount(paths.length * 2);
    paths = paths.flatMap((path) => [
      [...path.slice(0, -1), before.replace(/[._-]$/, '')],
      [...path, { name: token.name, pattern: token.pattern }],
    ]);
  });
  return paths;
}

function toSegments(atoms: Atom[], path: string): Segment[] {
  const pieces: Atom[][] = [[]];
  for (const atom of atoms) {
    (typeof atom === 'string' ? atom.split('/') : [atom]).forEach((part, index) => {
      if (index > 0) pieces.push([]);
      const piece = pieces.at(-1)!;
      const last = piece.at(-1);
      if (typeof part === 'string' && typeof last === 'string')
        piece[piece.length - 1] = last + part;
      else if (part !== '') piece.push(part);
    });
  }
  return pieces.filter((piece) => piece.length > 0).map((piece) => toSegment(piece, path));
}

function toSegment(piece: Atom[], path: string): Segment {
  const [only] = piece;
  if (piece.length === 1 && only !== undefined) {
    if (typeof only === 'string') return toLiteral(unescaped(only, path));
    const { name, pattern, mark } = only;
    if (mark === '*') return { kind: 'rest', name, pattern };
    return { kind: 'param', name, pattern, optional: mark === '?' };
  }
  const template = piece.map((atom, index) => {
    if (typeof atom === 'string') return unescaped(atom, path);
    if (atom.mark) {
      const what = atom.mark === '*' ? 'a catch-all' : 'an optional parameter';
      throw invalid(path, `has ${what} inside a segment`, 'Give it a segment of its own.');
    }
    const before = piece[index - 1];
    if (typeof before === 'object' && !before.pattern && !atom.pattern) {
      throw invalid(path, 'has two parameters with nothing between them', 'Add a separator.');
    }
    return { name: atom.name, pattern: atom.pattern };
  });
  return { kind: 'mixed', template };
}

function toLiteral(text: string): Segment {
  if (text !== '.' && text !== '..') return { kind: 'literal', text };
  throw invalid(text, 'cannot be requested, since clients resolve it away', 'Remove that segment.');
}

/** `/caf%C3%A9` and `/café` are the same path. */
function unescaped(text: string, path: string): string {
  let decoded: string;
  try {
    decoded = decodeURIComponent(text);
  } catch {
    return text;
  }
  if (/[/{}\p{Cc}]/u.test(decoded)) {
    throw invalid(path, 'holds an encoded slash, brace or control character', 'Use a parameter.');
  }
  return decoded;
}
