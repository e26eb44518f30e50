import { dirname, join } from 'node:path';
import { remember } from '../base/collections.js';
import { isInside, posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { findHome } from '../config/settings.js';
import { ServedProject, type ProjectHost } from './served-project.js';

/** The projects of the files that have been opened. Each is found by walking up from its file. */
export class Projects {
  readonly #byRoot = new Map<string, ServedProject>();
  /** The project of each file that has been edited or opened. */
  readonly #owners = new Map<string, ServedProject | undefined>();

  constructor(private readonly host: ProjectHost) {}

  get all(): ServedProject[] {
    return [...this.#byRoot.values()];
  }

  /** The project that `route:file` would find from a folder: by its config, or by the default `path`. */
  at(folder: string): ServedProject | undefined {
    const home = findHome({ cwd: folder });
    if (!home.configFile && !statOf(join(home.root, 'src', 'controllers'))) return undefined;
    return remember(this.#byRoot, home.root, () => new ServedProject(home, this.host));
  }

  /** A file's own project, and then the others that have read it, as from a shared package. */
  of(path: string): ServedProject[] {
    const own = this.at(dirname(path));
    const others = this.all.filter(
      (project) =>
        project !== own &&
        project.snapshot?.sources.files.has(posixRelative(project.home.root, path)),
    );
    return own ? [own, ...others] : others;
  }

  openIn(project: ServedProject): string[] {
    return this.host.documents.paths.filter((path) => this.#owners.get(path) === project);
  }

  /** Has every project checked that a file may matter to. */
  touch(path: string): void {
    const readers = this.of(path);
    this.#owners.set(path, readers[0]);
    // A file outside every project may still hold types, which only the checker reads.
    const isShared = !this.all.some(({ home }) => isInside(home.root, path));
    for (const project of isShared ? this.all : readers) project.touch();
  }
}
