import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import type * as OxcResolver from 'oxc-resolver';
import { posixRelative } from '../base/file-paths.js';
import type { Sources } from '../model/source.js';
import { SOURCE_ENDINGS } from './find.js';

export interface ResolverSettings {
  root: string;
  /** Where tsconfig.json's `paths` and `baseUrl` would look for a specifier. */
  aliasTargets(specifier: string, folder: string): string[];
  isDependency(name: string): boolean;
}

/** Finds the file behind an import. One lives for one run, since it remembers the disk. */
export class Resolver {
  /** Every path that was tried, without its ending: a file appearing there changes the result. */
  readonly stems = new Set<string>();
  #factory: OxcResolver.ResolverFactory | undefined;

  constructor(private readonly settings: ResolverSettings) {}

  resolve(from: string, specifier: string): ReturnType<Sources['resolve']> {
    if (isBuiltin(specifier)) return 'package';
    const { root } = this.settings;
    const folder = dirname(resolve(root, from));
    const isPath = /^\.\.?(?:\/|$)|^\//.test(specifier);
    const paths = isPath
      ? [resolve(folder, specifier)]
      : this.settings.aliasTargets(specifier, folder);
    for (const path of paths) this.stems.add(path.replace(/\.[cm]?[jt]sx?$/, ''));

    for (const request of isPath ? paths : [...paths, specifier]) {
      const found = this.#native().sync(folder, request).path;
      if (found === undefined) continue;
      const file = posixRelative(root, found);
      return /(?:^|\/)node_modules\//.test(file) ? 'package' : { file };
    }
    const packageName = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
    return !isPath && this.settings.isDependency(packageName) ? 'package' : undefined;
  }

  #native(): OxcResolver.ResolverFactory {
    if (this.#factory) return this.#factory;
    const { ResolverFactory } = createRequire(import.meta.url)(
      'oxc-resolver',
    ) as typeof OxcResolver;
    return (this.#factory = new ResolverFactory({
      extensions: SOURCE_ENDINGS,
      extensionAlias: {
        '.js': ['.ts', '.tsx', '.js', '.jsx'],
        '.jsx': ['.tsx', '.jsx'],
        '.mjs': ['.mts', '.mjs'],
        '.cjs': ['.cts', '.cjs'],
      },
      conditionNames: ['source', 'development', 'node', 'import', 'require'],
    }));
  }
}
