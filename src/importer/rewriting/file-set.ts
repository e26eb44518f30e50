import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { remember } from '../../base/collections.js';
import type { SourceFile } from '../code/source-file.js';
import type { FileChange } from '../code/workspace.js';
import { isApiBlock } from './cutting.js';
import { partDeclaring, type DeadCode } from './dead-code.js';
import { Draft } from './drafts.js';
import { isTiedToFolder, renamedFile } from './folders.js';

/** The drafts of one attempt, and what becomes of each file. */
export class FileSet {
  /** The files that are removed or renamed. */
  readonly gone: string[] = [];
  /** Those that have lost their router, and stay for their API blocks. */
  readonly keptForDocs: string[] = [];
  readonly #drafts = new Map<SourceFile, Draft>();

  constructor(
    private readonly root: string,
    private readonly dead: DeadCode,
  ) {}

  draftOf(source: SourceFile): Draft {
    const keeps: Draft['keeps'] = (it) =>
      !this.dead.has({ source, node: partDeclaring(source, it) });
    return remember(this.#drafts, source, () => new Draft(source, keeps));
  }

  /** Renames a router's file for what it holds now, unless something needs the old name or folder. */
  rename(source: SourceFile, kind: 'controller' | 'middleware'): void {
    const isNeeded = this.dead.isLoaded(source) || source.comments.some(isApiBlock);
    if (isNeeded || isTiedToFolder(source) || /controller|handler/i.test(source.file)) return;
    const isTaken = (file: string): boolean =>
      existsSync(join(this.root, file)) ||
      [...this.#drafts.values()].some((it) => it.file.toLowerCase() === file.toLowerCase());
    const file = renamedFile(source.file, kind, isTaken);
    if (file === undefined) return;
    this.draftOf(source).moveTo(file);
    this.gone.push(source.file);
  }

  /** Removes the files that nothing is left of, but for those that `stays` wants. */
  removeEmptied(stays: (source: SourceFile) => boolean): void {
    const { dead } = this;
    for (const source of dead.touched) {
      if (!dead.isEmpty(source) || dead.isLoaded(source) || stays(source)) continue;
      (source.comments.some(isApiBlock) ? this.keptForDocs : this.gone).push(source.file);
    }
  }

  changes(): Map<string, FileChange> {
    const changes = new Map<string, FileChange>(this.gone.map((file) => [file, {}]));
    for (const { source, file, edits } of this.#drafts.values()) {
      const bytes = source.encode(edits.toString());
      if (file !== source.file) changes.set(file, { bytes, origin: source.file });
      else if (!changes.has(file) && !bytes.equals(source.bytes)) changes.set(file, { bytes });
    }
    return changes;
  }
}
