import { readFileSync } from 'node:fs';
import { statOf } from '../../base/file-stats.js';
import type { Memo, Query } from '../../cache/memo.js';
import { digestAt, listingAt, statsAt } from '../../scanner/cache/stamp.js';
import { runningCode } from '../../scanner/parsing/code-lines.js';
import { decode } from '../../text/decode.js';
import { digest } from '../../text/hash.js';
import { isSourceFile } from '../../text/words.js';
import type { OutsideReads } from './outside-reads.js';

/** What users' modules can read as they load, as queries of one run's memo. */
export class ModuleInputs {
  readonly #began = Date.now();
  readonly #inputs: Record<keyof OutsideReads, Query<string>>;
  readonly #code: Query<string>;

  constructor(private readonly memo: Memo) {
    this.#inputs = {
      files: memo.input('file', (path) =>
        /[\\/]node_modules[\\/]/.test(path) ? statsAt(path) : digestAt(path),
      ),
      probes: memo.input('exists', (path) => String(statOf(path)?.isFile())),
      folders: memo.input('folder', listingAt),
      // A value may be a secret, so only its hash is stored.
      variables: memo.input('variable', (name) =>
        digest(JSON.stringify([name === '' ? Object.keys(process.env).sort() : process.env[name]])),
      ),
    };
    this.#code = memo.query('code', (path) => {
      const hash = memo.hashOf(this.#inputs.files, path);
      try {
        return runningCode(path, decode(readFileSync(path)).text)?.hash ?? hash;
      } catch {
        return hash;
      }
    });
  }

  /** Makes the computation in progress depend on what was read, and on some `modules` apart from their comments. */
  dependOn(reads: OutsideReads, modules: readonly string[]): void {
    const { memo } = this;
    const sources = new Set(modules.filter(isSourceFile));
    const files = [...modules, ...reads.files];
    for (const path of files) {
      memo.hashOf(sources.has(path) ? this.#code : this.#inputs.files, path);
      // It may have been read before it changed.
      if ((statOf(path)?.ctimeMs ?? 0) > this.#began + 1) memo.markVolatile();
    }
    for (const kind of ['probes', 'folders', 'variables'] as const)
      for (const key of reads[kind]) memo.hashOf(this.#inputs[kind], key);
  }
}
