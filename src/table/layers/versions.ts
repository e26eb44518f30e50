import type { Edit, Scope } from '../../model/layer.js';
import { suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { Piece } from './addresses.js';
import { configEdits } from './class-scopes.js';

export interface ApiVersion {
  name?: string;
  /** What the config puts before everything else in a path. */
  pieces: Piece[];
  middleware: Edit<'middleware'>[];
}

/** The config's own layer, once for each API version: its prefix and its middleware. */
export class Versions {
  readonly #versions = new Map<string, ApiVersion>();
  readonly #defaultVersions: ApiVersion[];

  constructor(private readonly context: Context) {
    const { settings } = context;
    const { prefix, globalMiddleware } = settings;
    const pieces = configEdits('prefix', prefix, () => settings.placeInConfig('prefix'));
    const global = configEdits('middleware', globalMiddleware, () =>
      settings.placeInConfig('middleware', 'global'),
    ).map((edit) => ({ ...edit, isGlobal: true as const }));
    this.#versions.set('none', { pieces, middleware: global });
    for (const [name, version] of settings.versions) {
      const place = settings.placeInConfig('versions', name);
      const middleware = [...global, ...configEdits('middleware', version.middleware, () => place)];
      const own =
        name === 'none' ? { pieces } : { name, pieces: [...pieces, { value: name, place }] };
      this.#versions.set(name, { ...own, middleware });
    }
    const defaults = [...settings.versions].flatMap(([name, version]) =>
      version.default ? name : [],
    );
    this.#defaultVersions = (defaults.length > 0 ? defaults : ['none']).map((name) =>
      this.#versions.get(name)!,
    );
  }

  of({ versions }: Scope): ApiVersion[] {
    if (!versions?.length) return this.#defaultVersions;
    return [...new Map(versions.map((edit) => [edit.value, edit])).values()].flatMap(
      ({ value, place }) => {
        const version = this.#versions.get(value);
        if (!version) {
          const hint = suggest(
            value,
            this.#versions.keys(),
            `Add it to the config: versions: { ${value}: {} }.`,
          );
          this.context.problems.error(
            'unknown-version',
            place,
            `Unknown version "${value}".`,
            hint,
          );
        }
        return version ?? [];
      },
    );
  }
}
