import type { GenerateOptions } from '../config/options.js';
import { loadScript, prefersScript } from './compiled-script.js';
import type * as File from './commands/file.js';

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;

/** The flags that mean just what they say. All else is left to the full parser, with its help and errors. */
const PLAIN = {
  path: { ...text, multiple: true },
  env: text,
  out: text,
  target: text,
  config: text,
  strict: flag,
  check: flag,
  force: flag,
  'no-cache': flag,
} as const;

function plainOptions(args: string[]): GenerateOptions | undefined {
  if (args.length === 0) return {};
  const { parseArgs } = process.getBuiltinModule('node:util');
  try {
    const { values, tokens } = parseArgs({ args, options: PLAIN, tokens: true });
    const names = tokens.map((token) => (token.kind === 'option' ? token.name : ''));
    const isRepeated = names.some((name, at) => name !== 'path' && names.indexOf(name) < at);
    const isOdd = names.includes('') || args.some((arg) => /^$|['"]|=$|=-/.test(arg));
    const { 'no-cache': noCache, ...options } = values;
    return isRepeated || isOdd ? undefined : { ...options, cache: noCache ? false : undefined };
  } catch {
    return undefined;
  }
}

/**
 * Runs a command line, and returns its exit status. Setting up the full parser would take a quarter of
 * a small run, so the command that hooks and builds run does without it where it can.
 */
export async function main(args: string[]): Promise<number> {
  const options = args[0] === 'route:file' ? plainOptions(args.slice(1)) : undefined;
  if (!options) return (await import('./main.js')).main(args);
  if (!prefersScript()) return (await import('./commands/file.js')).routeFile(options);
  const script = loadScript(new URL('./route-file.cjs', import.meta.url), options.cache !== false);
  // A run that has written files has compiled all that most runs need.
  return (script.exports as typeof File).routeFile(options, () => script.keep());
}
