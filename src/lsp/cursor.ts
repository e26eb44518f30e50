import type { TextDocumentIdentifier, TextDocumentPositionParams } from 'vscode-languageserver';
import type { Documents } from './documents.js';
import { covers } from './file-text.js';
import { occurrenceInCode, occurrencesIn, type Occurrence } from './occurrences.js';
import { ProjectView } from './project-view.js';
import type { Projects } from './projects.js';
import type { ServedProject } from './served-project.js';

/** The file that a request is about. */
export interface Viewed {
  view: ProjectView;
  file: string;
  /** `view`, and the other projects that read the file. */
  views: ProjectView[];
}

/** The position that a request is about. */
export interface Cursor extends Viewed {
  offset: number;
}

/** Finds what a request is about, once every edit so far has been checked. */
export class Viewer {
  constructor(
    private readonly projects: Projects,
    private readonly documents: Documents,
  ) {}

  /** Leaves out a project whose config is not loaded. */
  async views(projects: ServedProject[]): Promise<ProjectView[]> {
    await Promise.all(projects.map((project) => project.settled()));
    return projects.flatMap(({ snapshot, routes }) =>
      snapshot ? new ProjectView(snapshot, routes, this.documents) : [],
    );
  }

  /** With `isFresh` it looks at the disk again, and at every project, since not all editors report changes. */
  async file({ uri }: TextDocumentIdentifier, isFresh = false): Promise<Viewed | undefined> {
    const path = this.documents.pathOf(uri);
    if (path === undefined) return undefined;
    const readers = this.projects.of(path);
    const projects = isFresh ? [...new Set([...readers, ...this.projects.all])] : readers;
    if (isFresh) for (const project of projects) project.touch();
    const views = await this.views(projects);
    const view = views.find(({ snapshot }) => readers.some((each) => each.snapshot === snapshot));
    return view && { view, views, file: view.fileOf(path) };
  }

  async cursor(params: TextDocumentPositionParams, isFresh = false): Promise<Cursor | undefined> {
    const viewed = await this.file(params.textDocument, isFresh);
    const offset = viewed?.view.offsetAt(viewed.file, params.position);
    return offset === undefined ? undefined : { ...viewed!, offset };
  }
}

/** The name at a cursor in a tag, a route.ini or the config's strings. */
export function nameInTag({ view, file, offset }: Cursor): Occurrence | undefined {
  return occurrencesIn(view, file).find(({ span }) => covers(span, offset));
}

/** The same, or else the name at a cursor in code. */
export function nameAt(cursor: Cursor): Occurrence | undefined {
  return nameInTag(cursor) ?? occurrenceInCode(cursor.view, cursor.file, cursor.offset);
}
