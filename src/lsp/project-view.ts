import { resolve } from 'node:path';
import type { Location, Position } from 'vscode-languageserver';
import { remember, unique } from '../base/collections.js';
import { posixRelative } from '../base/file-paths.js';
import type { Place } from '../model/problem.js';
import type { Route } from '../model/route.js';
import type { Snapshot } from '../run/scanning.js';
import type { TagUse } from '../tags/syntax/reading.js';
import { isSourceFile } from '../text/words.js';
import { isIni, type Documents } from './documents.js';
import type { FileText, Span } from './file-text.js';
import { NameResolver } from './name-resolver.js';
import { commentsOf, read, type Comment } from './written-tags.js';

/** A tag in a file. `span` is its name's. */
export interface WrittenTag {
  use: TagUse;
  comment: Comment;
  span: Span;
}

/**
 * A project as its last check read it, for the length of one request. Files are named from its root, and
 * offsets are those of the texts that were checked.
 */
export class ProjectView {
  readonly resolver: NameResolver;
  readonly configFile: string | undefined;
  readonly #texts = new Map<string, FileText>();

  constructor(
    readonly snapshot: Snapshot,
    readonly routes: readonly Route[],
    readonly documents: Documents,
  ) {
    const { configFile } = snapshot.settings;
    this.resolver = new NameResolver(snapshot, routes);
    this.configFile = configFile && this.fileOf(configFile);
  }

  fileOf(path: string): string {
    return posixRelative(this.snapshot.settings.root, path);
  }

  pathOf(file: string): string {
    return resolve(this.snapshot.settings.root, file);
  }

  textOf(file: string): FileText {
    return remember(this.#texts, file, () => this.documents.scanned(this.pathOf(file)));
  }

  /** Undefined inside what has been typed since the file last parsed. */
  offsetAt(file: string, position: Position): number | undefined {
    const current = this.documents.current(this.pathOf(file));
    const start = current.offsetAt(position);
    return current.moveTo(this.textOf(file), { start, end: start })?.start;
  }

  locate(file: string, span: Span): Location | undefined {
    return this.documents.locate(this.pathOf(file), span, this.textOf(file));
  }

  /** The tag's name or the word that starts at a place. */
  spanAt({ file, ...place }: Place): Span {
    const text = this.textOf(file);
    const start = text.offsetOf(place);
    return { start, end: start + /^@?[\w$-]*/.exec(text.text.slice(start))![0].length };
  }

  /** Every file whose tags or settings may have gone into the routes. */
  get files(): string[] {
    const { sources } = this.snapshot;
    const inis = sources.controllers.flatMap((file) => sources.folderDocs(file));
    return unique([
      ...sources.controllers,
      ...sources.middleware,
      ...sources.files.opened.keys(),
      ...inis.map(({ file }) => file),
      ...(this.configFile ? [this.configFile] : []),
    ]);
  }

  commentsIn(file: string): Comment[] {
    if (isSourceFile(file)) return commentsOf(file, this.snapshot.sources.glance(file));
    if (!isIni(file)) return [];
    return [{ file, doc: { text: this.textOf(file).text, line: 1, columns: [], style: 'ini' } }];
  }

  tagsIn(file: string): WrittenTag[] {
    return this.commentsIn(file).flatMap((comment) =>
      read(comment, this.snapshot.settings.registry).uses.map((use) => ({
        use,
        comment,
        span: this.spanAt(use.place),
      })),
    );
  }
}
