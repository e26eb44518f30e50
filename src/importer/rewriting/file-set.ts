import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { remember } from '../../base/collections.js';
import type { SourceFile } from '../code/source-file.js';
import type { FileChange } from '../code/workspace.js';
import { ExtractedModule } from './extracted-module.js';
import { isApiBlock } from './cutting.js';
import { partDeclaring, type DeadCode } from './dead-code.js';
import { Draft } from './drafts.js';
import { extractedFileName, isTiedToFolder } from './folders.js';

/** An old file, or an extracted module, which may be its old file or a new one. */
export type Owner = SourceFile | ExtractedModule;

/** The drafts of one attempt, and what becomes of each file. */
export class FileSet {
  /** The files that are removed or renamed. */
  readonly gone: string[] = [];
  /** Those that have lost their router, and stay for their API blocks. */
  readonly keptForDocs: string[] = [];
  readonly #drafts = new Map<Owner, Draft>();

  constructor(
    private readonly root: string,
    private readonly dead: DeadCode,
  ) {}

  draftOf(owner: Owner): Draft {
    if (owner instanceof ExtractedModule && !owner.isInPlace)
      return remember(
        this.#drafts,
        owner,
        () => new Draft(owner.source, (it) => owner.needed.has(it)),
      );
    const source = owner instanceof ExtractedModule ? owner.source : owner;
    const keeps: Draft['keeps'] = (it) =>
      !this.dead.has({ source, node: partDeclaring(source, it) });
    return remember(this.#drafts, source, () => new Draft(source, keeps));
  }

  /** Names an extracted module's file. A router's file that has become one is renamed, unless something needs the old name. */
  place(
    extracted: ExtractedModule,
    kind: 'controller' | 'middleware',
    isImportedElsewhere: boolean,
  ): void {
    const { source, isInPlace, isEntry, lifted, needed } = extracted;
    const moving = [...lifted.keys(), ...[...needed].map(({ declaration }) => declaration)];
    const isTied = isTiedToFolder(source, isInPlace ? [source.program] : moving);
    const isNeeded =
      isImportedElsewhere || this.dead.isLoaded(source) || source.comments.some(isApiBlock);
    if (isInPlace && (isTied || isNeeded || /controller|handler/i.test(source.file))) return;
    const isTaken = (file: string): boolean =>
      existsSync(join(this.root, file)) ||
      [...this.#drafts.values()].some((it) => it.file.toLowerCase() === file.toLowerCase());
    this.draftOf(extracted).moveTo(
      extractedFileName(source.file, kind, { isTied, isEntry }, isTaken),
    );
    if (isInPlace) this.gone.push(source.file);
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
