import type * as Oxc from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { limits } from '../../model/limits.js';
import type { Problem } from '../../model/problem.js';
import type { SourceModule } from '../../model/source.js';
import type { TypeSyntax } from '../../model/types/syntax.js';
import type { Decoded } from '../../text/decode.js';
import { locator } from '../../text/locator.js';
import { codeOf } from '../../text/printable.js';
import { importsHttp } from '../http-imports.js';
import { Comments } from './comments.js';
import { readAliases } from './declarations/class-aliases.js';
import { readModule } from './declarations/module-reader.js';
import { parser } from './parser.js';
import { readTypes } from './types/type-declarations.js';
import { OTHER, syntaxOf } from './types/type-syntax.js';

export interface SourceText extends Decoded {
  file: string;
}

/** Raw transfer is several times as fast, but setting it up takes as long as parsing this many characters without it. */
const WORTH_RAW_TRANSFER = 200_000;

let rawTransfer = true;
let parsedSoFar = 0;

export function emptyModule(...problems: Problem[]): SourceModule {
  return { declarations: [], imports: [], reexports: [], header: [], loose: [], problems };
}

export function tooDeep(file: string): SourceModule {
  return emptyModule({
    code: 'limit',
    severity: 'error',
    file,
    message: 'This file is nested too deeply to parse. The limit is 1,000 levels.',
    hint: 'Flatten the expression, or list the file under "ignore" in the config.',
  });
}

function parseText(file: string, text: string, sourceType?: 'commonjs'): Oxc.ParseResult {
  const oxc = parser();
  const options: Oxc.ParserOptions = { preserveParens: false, sourceType };
  if (/\.[cm]?js$/.test(file)) options.lang = 'jsx';
  parsedSoFar += text.length;
  if (rawTransfer && parsedSoFar > WORTH_RAW_TRANSFER) {
    try {
      return oxc.parseSync(file, text, {
        ...options,
        rawTransfer: true,
      });
    } catch (error) {
      if (isStackOverflow(error)) throw error;
      // It reserves gigabytes of address space, which a process may not be allowed.
      rawTransfer = false;
    }
  }
  return oxc.parseSync(file, text, options);
}

/** The syntax tree of a text that cannot overflow the native parser's stack. */
export function parseProgram(file: string, text: string): Oxc.ParseResult {
  const result = parseText(file, text);
  // Node wraps a CommonJS file in a function, so it may return early.
  const mayBeCommon =
    result.errors.length > 0 && !result.module.hasModuleSyntax && !/\.m[jt]s$/.test(file);
  return mayBeCommon ? parseText(file, text, 'commonjs') : result;
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** Parses in this process. Text that could overflow the native parser's stack must not come here. */
export function parseSource({ file, text, lossy }: SourceText): SourceModule {
  try {
    const result = parseProgram(file, text);
    const locate = locator(text);
    const error = result.errors.find(({ severity }) => String(severity) === 'Error');
    if (error) return emptyModule(syntaxProblem(error, { file, text, lossy }));
    const module = emptyModule();
    const comments = new Comments(text, result.comments, locate, lossy);
    const context = { text, comments, locate };
    readAliases(result.program, context, module);
    readModule(result.program, context, module);
    readTypes(result.program, text, module, parseWrittenType);
    if (text.includes('currentRoute')) module.readsCurrentRoute = true;
    if (importsHttp(text)) module.importsHttp = true;
    if (/\bFile\b|\bfile\(/.test(text)) module.mentionsFile = true;
    return module;
  } catch (error) {
    if (isStackOverflow(error)) return tooDeep(file);
    throw error;
  }
}

const writtenTypes = new Map<string, TypeSyntax>();

/** Reads the source text of one type, in TypeScript's spelling or in JSDoc's. */
export function parseWrittenType(written: string): TypeSyntax {
  if (/^(?!(?:object|never|void|symbol|true|false|this)$)[A-Za-z_$][\w$]*$/.test(written))
    return written;
  return remember(writtenTypes, written, () => {
    // A type in a comment has passed none of the checks that keep the native parser's stack safe.
    if (written.split(/[([{<?]|\b(?:keyof|readonly)\b/).length > limits.bracketDepth) return OTHER;
    const type = written
      .trim()
      .replace(/^!|!$/, '')
      .replace(/=$/, ' | undefined')
      .replace(/^\?(?=.)([^]*)|^([^]+)\?$/, '$1$2 | null')
      .replace(/(?<=\bArray)\.</g, '<')
      .replace(/(?<=^|Array<)\*/g, 'any');
    const text = `type T = ${type}\n`;
    const { program, errors } = parseText('type.ts', text);
    const [alias, other] = program.body;
    return errors.length === 0 && alias?.type === 'TSTypeAliasDeclaration' && !other
      ? syntaxOf(alias.typeAnnotation, text)
      : OTHER;
  });
}

function firstGarbledCode(text: string): number {
  const token = /\/\/.*|\/\*[^]*?\*\/|'[^'\n]*'|"[^"\n]*"|`[^`]*`|\uFFFD/g;
  return [...text.matchAll(token)].find(([found]) => found === '\uFFFD')?.index ?? 0;
}

function syntaxProblem(error: Oxc.OxcError, { file, text, lossy }: SourceText): Problem {
  const locate = locator(text);
  // The parser takes code with a lost character for a binary file, and does not say where that is.
  const isGarbled = error.message.includes('binary') && text.includes('\uFFFD');
  const offset = isGarbled ? firstGarbledCode(text) : (error.labels[0]?.start ?? 0);
  const problem = { code: 'syntax', severity: 'error', file } as const;

  const commentEnd = text.lastIndexOf(
    '*/',
    text.lastIndexOf('*/', offset + 1) === offset ? offset - 1 : offset,
  );
  const opening = text.lastIndexOf('/**', commentEnd);
  const early = opening < 0 ? -1 : text.indexOf('*/', opening + 3);
  const tagLine = text.slice(text.lastIndexOf('\n', early) + 1, early);
  const endsLater = /^[^\s](?:(?!\/\*\*)[^])*?\*\//.test(text.slice(early + 2, early + 2000));
  if (early >= 0 && /@\w/.test(tagLine) && endsLater) {
    return {
      ...problem,
      ...locate(early),
      message: 'This "*/" ends the comment in the middle of a tag.',
      hint: 'Write "*\\/" for "*/" inside a comment. For one segment of a path, write {name}.',
    };
  }

  const [char = ''] = text.slice(offset, offset + 2);
  let hint = error.helpMessage ?? 'Fix the syntax error.';
  if (char === '\uFFFD' && lossy) hint = 'These bytes are not UTF-8. Save the file as UTF-8.';
  else if (/[^\t\n -~]/.test(char)) hint = `Retype the character U+${codeOf(char)}.`;
  const message = `Syntax error: ${error.message.replace(/\.$/, '')}.`;
  return { ...problem, ...locate(offset), message, hint };
}
