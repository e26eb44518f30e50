import { resolve } from 'node:path';
import type { Program } from 'native-typescript/sync';
import { groupBy } from '../../base/collections.js';
import type { TypeRequest } from '../../model/types/request.js';
import { isTypeScript } from '../../text/words.js';

/*
 * The compiler reads no type in a tag such as `@response 409 {Page<User>}`. So it is shown a copy of
 * the file that ends with a function for each such type, which has that type as its result.
 */

export interface Additions {
  /** The text of each file that has some, by its absolute path. */
  files: Record<string, string>;
  /** The requests, where each for a type in a comment now asks for the result of its added function. */
  requests: TypeRequest[];
}

/**
 * Whether a type's text could swallow the code after it, as an open comment or template literal
 * would.
 */
function isUnsafe(written: string): boolean {
  return /\/[*/]|\*\/|[\r\n\u2028\u2029]/.test(written) || written.split('`').length % 2 === 0;
}

export function withCommentTypes(
  program: Program,
  root: string,
  given: readonly TypeRequest[],
): Additions {
  const files: Additions['files'] = {};
  const replaced = new Map<TypeRequest, TypeRequest>();
  const inComments = given.filter(({ of, written }) => of === 'text' && !isUnsafe(written!));
  for (const [file, requests] of groupBy(inComments, (request) => request.file)) {
    const path = resolve(root, file);
    let text = program.getSourceFile(path)?.text;
    if (text === undefined) continue;
    text += '\n;\n';
    let line = text.split(/\r*\n|\r/).length;
    for (const request of requests) {
      // An anonymous recursive type in the result is named after this function.
      const name = `$${line}`;
      const head = isTypeScript(file)
        ? 'declare function '
        : `/** @returns {${request.written}} */ function `;
      text += `${head}${name}()${isTypeScript(file) ? `: ${request.written};` : ' {}'}\n`;
      replaced.set(request, { ...request, line: line++, column: head.length + 1, of: 'result' });
    }
    files[path] = text;
  }
  return { files, requests: given.map((request) => replaced.get(request) ?? request) };
}

/**
 * Undoes the replacement of each request whose added function has a syntax error, so that it gets
 * no type.
 */
export function withoutBroken(
  program: Program,
  { files, requests }: Additions,
  root: string,
): TypeRequest[] {
  const broken = new Set<string>();
  for (const [path, text] of Object.entries(files)) {
    for (const { pos } of program.getSyntacticDiagnostics(path))
      broken.add(`${path}:${text.slice(0, pos).split(/\r*\n|\r/).length}`);
  }
  return requests.map((request) =>
    broken.has(`${resolve(root, request.file)}:${request.line}`)
      ? { ...request, of: 'text' }
      : request,
  );
}
