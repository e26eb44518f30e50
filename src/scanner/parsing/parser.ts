import { createRequire } from 'node:module';
import type * as Oxc from 'oxc-parser';
import { importModule } from '../../base/import-module.js';
import { isPlugNPlay } from '../../base/plug-n-play.js';

let oxc: typeof Oxc | undefined;

/** Loaded on first use, so that a run with nothing to parse does without it. */
export function parser(): typeof Oxc {
  return (oxc ??= createRequire(import.meta.url)('oxc-parser') as typeof Oxc);
}

/**
 * Await this before calling `parser`. oxc-parser is an ES module, which Yarn's Plug'n'Play can
 * `import` but not `require`.
 */
export async function readyParser(): Promise<void> {
  if (isPlugNPlay) oxc ??= await importModule<typeof Oxc>('oxc-parser');
}
