import { fileURLToPath } from 'node:url';
import { withoutLoaders } from '../../base/plug-n-play.js';
import { limits } from '../../model/limits.js';
import type { SourceModule } from '../../model/source.js';
import { emptyModule, tooDeep, type SourceText } from './parse.js';

/*
 * The native parser recurses, and a stack overflow in it kills the process. That takes over 3,000 levels
 * on an 8 MiB stack, and each level takes a bracket, an operator or one of the keywords below. So a file
 * is safe to parse here, even on a worker's 4 MiB stack, if no place in it is under more than a thousand
 * of those. Any other file is parsed in a child process.
 */
const KEYWORD = String.raw`\b(?:new|do|else|await|yield|typeof|void|delete|keyof|readonly|as|in|instanceof|satisfies|extends)\b`;
const LEVEL = new RegExp(`[-+*/%|&^.!~<>=:?@\`([{]|${KEYWORD}`, 'g');
const TOKEN = new RegExp(
  [
    String.raw`\/\/.*|\/\*[^]*?(?:\*\/|(?![^]))|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?`,
    // A regular expression can only follow an operator or a keyword.
    String.raw`\/(?<=(?:[(,=:[!&|?;]|=>|\breturn)\s*\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/`,
    String.raw`[-+*/%|&^.!~<>=:?@\`,;()[\]{}]`,
    // These start a statement in code that has no semicolons.
    String.raw`^export(?= [\w{*])|\bconst(?= \w+ =)`,
    KEYWORD,
  ].join('|'),
  'gm',
);
const TEMPLATE_TEXT = /(?:[^`$\\]|\\[^]|\$(?!\{))*(?:`|\$\{)/y;
const NEXT_STATEMENT = /\n\s*(?:\/\*\*|@|(?!(?:as|in|instanceof|satisfies|extends)\b)\w)/y;
const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };

/** Whether a text may be nested too deeply for the parser. One whose brackets do not pair up counts too. */
export function needsIsolation(text: string): boolean {
  // Most files have too few such tokens in all, and to count them is faster than to follow their depth.
  let count = 0;
  for (LEVEL.lastIndex = 0; count <= limits.bracketDepth && LEVEL.test(text);) count++;
  if (count <= limits.bracketDepth) return false;
  /** The open brackets. `base` is the depth just inside one, and the closer of a `${` is a backtick. */
  const open = [{ closer: '', base: 0 }];
  let depth = 0;
  // Type arguments, JSX and `else if` nest across commas and semicolons, so these never count down.
  let lasting = 0;
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const [token] = match;
    let closer = token.length === 1 ? CLOSERS[token] : undefined;
    let isInTemplate = token === '`';
    if (token === ')' || token === ']' || token === '}') {
      const inner = open.pop()!;
      isInTemplate = token === '}' && inner.closer === '`';
      if (!isInTemplate && inner.closer !== token) return true;
      depth = inner.base;
      // A block at the end of its line ends a statement or a member, unless an operator follows.
      NEXT_STATEMENT.lastIndex = TOKEN.lastIndex;
      if (token === '}' && !isInTemplate && NEXT_STATEMENT.test(text)) depth = open.at(-1)!.base;
    } else if (token === '<' || token === 'else') lasting++;
    else if (/^(?:[,;]|export|const)$/.test(token)) depth = open.at(-1)!.base;
    else if (!/^(?:['"]|\/.)/.test(token)) depth++;
    if (isInTemplate) {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      if (!TEMPLATE_TEXT.test(text)) return true;
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
      if (text[TOKEN.lastIndex - 1] === '{') closer = '`';
    }
    if (closer) open.push({ closer, base: depth });
    if (depth + lasting > limits.bracketDepth) return true;
  }
  return open.length > 1;
}

/** Counts brackets outside comments and one-line strings. */
export function exceedsBracketDepth(text: string): boolean {
  const token = /\/\/.*|\/\*[^]*?(?:\*\/|$)|'[^'\n]*'?|"[^"\n]*"?|`[^`$]*`|\\.|[()[\]{}]/g;
  let depth = 0;
  for (const [found] of text.matchAll(token)) {
    if (found === '(' || found === '[' || found === '{') depth++;
    else if (found === ')' || found === ']' || found === '}') depth = Math.max(0, depth - 1);
    if (depth > limits.bracketDepth) return true;
  }
  return false;
}

/** Parses files in one child process. If one of them kills it, the rest go to the next. */
export function parseIsolated(sources: SourceText[]): SourceModule[] {
  const modules: SourceModule[] = [];
  const worker = fileURLToPath(new URL('./parse-worker.js', import.meta.url));
  while (modules.length < sources.length) {
    const child = process
      .getBuiltinModule('node:child_process')
      .spawnSync(process.execPath, [worker], {
        input: JSON.stringify(sources.slice(modules.length)),
        maxBuffer: Infinity,
        encoding: 'utf8',
        env: withoutLoaders().env,
      });
    const lines = (child.stdout ?? '').split('\n').slice(0, -1);
    for (const line of lines) modules.push(JSON.parse(line) as SourceModule);
    const file = sources[modules.length]?.file;
    if (file === undefined) break;
    const outOfMemory = child.error !== undefined || /memory/i.test(child.stderr);
    if (!outOfMemory) modules.push(tooDeep(file));
    else {
      const message = `This file could not be parsed: ${child.error?.message ?? 'out of memory'}.`;
      const hint = 'Split the file, or list it under "ignore" in the config.';
      modules.push(emptyModule({ code: 'unreadable', severity: 'error', file, message, hint }));
    }
  }
  return modules;
}
