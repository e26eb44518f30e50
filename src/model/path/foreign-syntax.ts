import { withBareParameters } from './syntax.js';

/** A choice, a repeat, a range of characters or an anchor. `c++`, `$metadata` and `Items(1)` are plain names. */
const REGEX_SYNTAX = /\||\w\+(?=[\w([])|[)\]]\+|\[\^?(?:\w-\w)+\]|^\^|\$$/;

/** How another router would read a path differently, and how to write that here. */
export interface OtherReading {
  code: string;
  severity: 'warning' | 'note';
  message: string;
  hint: string;
}

/** The ways in which the author of a valid path may have meant something else. */
export function otherReadings(path: string): OtherReading[] {
  return [express4Syntax, dashedName, bracketedName].flatMap((read) => read(path) ?? []);
}

/** Exedra reads `:blog-id` as one name. Express, like docroute, ends a name at the dash. */
const DASHED_NAME = /(?<=^|[/[]):([A-Za-z_]\w*)((?:-[A-Za-z]\w*)+)(?=$|[/?\]])/g;

/** Writes Express's `/:id-edit` as `/{id}-edit`, which has only one reading. */
export function withNamesClosed(path: string): string {
  return path.replace(DASHED_NAME, '{$1}$2');
}

function dashedName(path: string): OtherReading | undefined {
  const [[written, name, rest] = []] = path.matchAll(DASHED_NAME);
  if (written === undefined) return undefined;
  return {
    code: 'ambiguous-path',
    severity: 'warning',
    message: `${written} is read as the parameter {${name}} and the text "${rest}".`,
    hint: `Write {${name}${rest}} for one parameter, or {${name}}${rest} to keep this reading.`,
  };
}

/** Exedra's `/[:id]` is a required parameter. Here, brackets make a part optional. */
function bracketedName(path: string): OtherReading | undefined {
  const [written, name] = /(?<=^|\/)\[:([A-Za-z_][\w-]*)\](?=$|\/)/.exec(path) ?? [];
  if (written === undefined) return undefined;
  return {
    code: 'ambiguous-path',
    severity: 'note',
    message: `${written} is optional, so the path is also served without it. In Exedra it is required.`,
    hint: `Write {${name}} if it is required, or {${name}?} if it is not.`,
  };
}

/** Express 4 reads a path such as `/ab+c` as a regex, and docroute reads it as text. */
export function express4Syntax(path: string): OtherReading | undefined {
  if (!/[|+^$[]/.test(path)) return undefined;
  const skeleton = withBareParameters(path);
  const found = REGEX_SYNTAX.exec(skeleton)?.[0];
  if (found === undefined) return undefined;

  let count = 0;
  const segments = skeleton.replace(/^\^|\$$/g, '').split('/');
  const spelled = segments.map((segment) =>
    REGEX_SYNTAX.test(segment)
      ? `{part${++count > 1 ? count : ''}:${segment.replace(/^\(([^()]*)\)$/, '$1').replaceAll('.', '\\.')}}`
      : segment,
  );
  // A pattern cannot hold parameters, and one that is cut at a slash is no pattern.
  const isRewritable = segments.every(
    (segment) =>
      !(REGEX_SYNTAX.test(segment) && segment.includes('{')) &&
      segment.split('(').length === segment.split(')').length,
  );
  const ours =
    isRewritable && !/\{[^}]*:|:\w+[({]|</.test(path)
      ? spelled.join('/')
      : 'a parameter with a pattern, such as {part:x|y}';
  const char = /[|+^$-]/.exec(found)![0];
  const encoded = `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
  return {
    code: 'regex-path',
    severity: 'warning',
    message: `The path "${path}" is not read as a regex, as Express 4 would read it.`,
    hint: `Write ${ours}. If the "${char}" itself is meant, write ${encoded}.`,
  };
}
