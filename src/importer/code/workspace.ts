import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { formatPlace } from '../../model/problem.js';
import type { Sources } from '../../model/source.js';
import { SOURCE_ENDINGS } from '../../scanner/find.js';
import { reading } from '../../scanner/folders.js';
import { needsIsolation } from '../../scanner/parsing/isolate.js';
import { SourceFile } from './source-file.js';
import { isRelative } from '../../scanner/parsing/ast/modules.js';

/** What a file will hold, or without `bytes` that it goes. */
export interface FileChange {
  bytes?: Buffer;
}

/** The project's files, as they are or as they will be after `changes`. */
export class Workspace {
  readonly #changed = new Map<string, SourceFile>();

  constructor(
    readonly root: string,
    readonly sources: Sources,
    readonly changes: ReadonlyMap<string, FileChange> = new Map(),
    private readonly onDisk = new Map<string, SourceFile>(),
  ) {}

  after(changes: ReadonlyMap<string, FileChange>): Workspace {
    return new Workspace(this.root, this.sources, changes, this.onDisk);
  }

  isGone(file: string): boolean {
    return this.changes.has(file) && !this.changes.get(file)!.bytes;
  }

  /** Throws an InputError for a file that cannot be read or parsed. */
  open(file: string): SourceFile {
    const bytes = this.changes.get(file)?.bytes;
    const source = bytes
      ? remember(this.#changed, file, () => new SourceFile(file, bytes))
      : remember(this.onDisk, file, () => this.#read(file));
    if (!source.syntaxError) return source;
    const { place, message } = source.syntaxError;
    throw new InputError(
      'syntax',
      `${formatPlace(place)} has a syntax error: ${message.replace(/\.$/, '')}.`,
      'Fix it, since the file may add a guard to a route.',
    );
  }

  #read(file: string): SourceFile {
    const bytes = reading(() => readFileSync(join(this.root, file)));
    // The scanner tries such a file in a child process, where the parser cannot end this one.
    const problems = needsIsolation(bytes.toString()) ? this.sources.read(file).problems : [];
    const grave = problems.find(({ code }) => code !== 'syntax');
    if (grave) throw new InputError(grave.code, `${file}: ${grave.message}`, grave.hint ?? '');
    return new SourceFile(file, bytes);
  }

  resolve(from: string, specifier: string): ReturnType<Sources['resolve']> {
    if (isRelative(specifier)) {
      const path = posix.join(posix.dirname(from), specifier);
      const stems = [path.replace(/\.[cm]?[jt]sx?$/, ''), `${path}/index`];
      const file = stems
        .flatMap((stem) => SOURCE_ENDINGS.map((ending) => stem + ending))
        .find((each) => this.changes.get(each)?.bytes && !this.onDisk.has(each));
      if (file !== undefined) return { file };
    }
    const found = this.sources.resolve(from, specifier);
    return typeof found === 'object' && this.isGone(found.file) ? undefined : found;
  }
}
