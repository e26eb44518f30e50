import { unique } from '../../base/collections.js';
import type { Query } from '../../cache/memo.js';
import { lookupOf } from '../../cache/lookup.js';
import { Problems } from '../../model/problem.js';
import { SHARED_TAGS } from '../../model/source.js';
import type { TrackedSources } from '../../symbols/tracking.js';
import type { Context } from '../context.js';
import type { FileProvidersAndFinders } from '../file-routes.js';
import type { Finder, Provider } from '../layers/handlers.js';
import { byParameter } from './finders.js';
import { byToken } from './providers.js';

/**
 * The `@provides` and `@bind` functions of all files. Any route may use them, so they are first
 * gathered from the files that are likely to have some. Building the rest shows whether that missed any.
 */
export class ProvidersAndFinders {
  readonly lookups: Pick<Context, 'finders' | 'providers'>;
  readonly #declaringFiles: Query<string>;
  readonly #byFile: Query<FileProvidersAndFinders>;
  #missed: string[] = [];

  constructor(
    private readonly sources: TrackedSources,
    declaredIn: (file: string) => FileProvidersAndFinders,
  ) {
    const { memo } = sources;
    this.#byFile = memo.query('providers and finders', declaredIn);
    this.#declaringFiles = memo.input('files with providers or finders', () => {
      const known = new Set([...filesIn(memo.previous(this.#declaringFiles)), ...this.#missed]);
      const likely = sources.controllers.filter(
        (file) => known.has(file) || SHARED_TAGS.some((tag) => sources.mentions(file, tag)),
      );
      const providing = sources.middleware.filter((file) => sources.mentions(file, 'provides'));
      return unique([...likely, ...providing]).join('\0');
    });
    this.lookups = {
      finders: lookupOf(memo, 'finders', () => this.#finders(new Problems())),
      providers: lookupOf(memo, 'providers', () => this.#providers(new Problems())),
    };
  }

  /** Call it before any file is built. */
  gather(): void {
    for (const lookup of Object.values(this.lookups)) lookup.keys();
  }

  /** Takes in the files that turned out to have providers or finders. Returns whether any of them was missed. */
  widenTo(files: readonly string[]): boolean {
    const known = new Set(filesIn(this.sources.memo.get(this.#declaringFiles)));
    this.#missed = files.filter((file) => !known.has(file));
    return this.#missed.length > 0;
  }

  /** Reports what is wrong with the providers and finders. */
  check(problems: Problems): void {
    for (const declared of this.#all()) problems.absorb(declared.problems);
    this.#providers(problems);
    this.#finders(problems);
  }

  #all(): FileProvidersAndFinders[] {
    const { memo } = this.sources;
    return filesIn(memo.get(this.#declaringFiles)).map((file) => memo.get(this.#byFile, file));
  }

  #providers(problems: Problems): Map<string, Provider> {
    return byToken(
      this.#all().flatMap(({ providers }) => providers),
      problems,
    );
  }

  #finders(problems: Problems): Map<string, Finder> {
    return byParameter(
      this.#all().flatMap(({ finders }) => finders),
      problems,
    );
  }
}

function filesIn(list: string | undefined): string[] {
  return list ? list.split('\0') : [];
}
