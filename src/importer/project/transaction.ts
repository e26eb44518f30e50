import {
  existsSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { digest, shortHash } from '../../text/hash.js';
import type { FileChange } from '../code/workspace.js';

/** Changes to a project's files that can be taken back, and that keep a copy of what they replace. */
export class Transaction {
  /** The folder of the copies. It is named by their content, so that no import replaces another's. */
  readonly copies: string;
  readonly #before = new Map<string, { bytes: Buffer; mode: number } | undefined>();
  readonly #begun: string[] = [];

  constructor(
    private readonly root: string,
    private readonly changes: ReadonlyMap<string, FileChange>,
    savedFolder: string,
  ) {
    for (const file of changes.keys()) {
      const path = join(root, file);
      this.#before.set(
        file,
        existsSync(path) ? { bytes: readFileSync(path), mode: statSync(path).mode } : undefined,
      );
    }
    const contents = [...this.#before].map(([file, old]) => `${file} ${old && digest(old.bytes)}`);
    this.copies = join(savedFolder, `import-${shortHash(contents.join(), 8)}`);
  }

  /** Makes all copies first, and removes files last. After a failure, call `undo`. */
  apply(): void {
    for (const [file, old] of this.#before)
      if (old) this.#write(join(this.copies, file), old.bytes, old.mode);
    const ordered = [...this.changes].sort(([, a], [, b]) => Number(!a.bytes) - Number(!b.bytes));
    for (const [file, { bytes }] of ordered) {
      this.#begun.push(file);
      if (bytes) this.#write(join(this.root, file), bytes);
      else this.#remove(file);
    }
  }

  /** Returns the files that could not be put back. */
  undo(): string[] {
    return this.#begun.reverse().filter((file) => {
      const [old, path] = [this.#before.get(file), join(this.root, file)];
      try {
        if (!existsSync(path) ? old : old && !readFileSync(path).equals(old.bytes))
          this.#write(path, old!.bytes, old!.mode);
        else if (!old && existsSync(path)) this.#remove(file);
        return false;
      } catch {
        return true;
      }
    });
  }

  /** A file that is there keeps its permissions, and a link to it stays one. */
  #write(path: string, bytes: Buffer, mode?: number): void {
    mkdirSync(dirname(path), { recursive: true });
    if (path.startsWith(this.copies)) rmSync(path, { force: true });
    writeFileSync(path, bytes, { mode });
  }

  #remove(file: string): void {
    rmSync(join(this.root, file));
    try {
      for (let folder = dirname(file); folder !== '.'; folder = dirname(folder))
        rmdirSync(join(this.root, folder));
    } catch {
      // The folder holds other files.
    }
  }
}
