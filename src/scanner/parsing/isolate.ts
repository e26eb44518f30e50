import { fileURLToPath } from 'node:url';
import { withoutLoaders } from '../../base/plug-n-play.js';
import { limits } from '../../model/limits.js';
import type { SourceModule } from '../../model/source.js';
import { emptyModule, tooDeep, type SourceText } from './parse.js';

/*
 * The native parser recurses, and a stack overflow in it kills the process. On an 8 MiB stack that
 * takes over 3,000 levels of a construct that needs one of the tokens below, or over 48,000
 * characters of any other. So a short file with few of those tokens is safe to parse here, even on
 * a worker's 4 MiB stack. Any other file is parsed in a child process.
 */
const NESTING_TOKEN = /[([{<=:?]|\b(?:new|do|await|yield|typeof|void|delete|keyof|readonly)\b/g;
const SAFE_TOKENS = limits.bracketDepth;
const SAFE_LENGTH = 24_000;

export function needsIsolation(text: string): boolean {
  if (text.length <= SAFE_TOKENS) return false;
  if (text.length > SAFE_LENGTH) return true;
  let count = 0;
  for (NESTING_TOKEN.lastIndex = 0; NESTING_TOKEN.test(text);) count++;
  return count > SAFE_TOKENS;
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
