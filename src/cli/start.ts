import { enableCompileCache } from '../base/compile-cache.js';
import type * as Cli from './main.js';

export { enableCompileCache };

/** Runs a command line, and returns its exit status. The commands are one CommonJS script, whose compiled code can be kept. */
export function main(args: string[]): Promise<number> {
  const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  return (load('./docroute-cli.cjs') as typeof Cli).main(args);
}
