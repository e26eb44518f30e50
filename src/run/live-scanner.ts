import { join, resolve } from 'node:path';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { findConfigs } from '../config/load.js';
import type { GenerateOptions } from '../config/options.js';
import { Project } from '../config/project.js';
import { loadSettings, type Home } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import { SourceCache } from '../scanner/cache/source-cache.js';
import { digestAt } from '../scanner/cache/stamp.js';
import { readyParser } from '../scanner/parsing/parser.js';
import { ProjectSources } from '../scanner/sources.js';
import { Scanner } from './scanning.js';

/** The config as one run finds it. */
export interface LoadedConfig {
  /** Absent while the config is broken. */
  scanner?: Scanner;
  /** The config, every project file that it imports, and the places where a missing import may turn up. */
  files: string[];
}

/** Keeps a scanner for a process that runs many times, and replaces it when the config has changed. */
export class LiveScanner {
  #scanner: Scanner | undefined;
  /** What the scanner's config was loaded from. Empty after a load that failed. */
  #state = '';
  readonly #configCache = new SourceCache();

  constructor(private readonly options: GenerateOptions) {}

  /** Call it at the start of each run. What is wrong with the config goes to `problems`. */
  async load(home: Home, problems: Problems): Promise<LoadedConfig> {
    await readyParser();
    const files = this.#configFiles(home);
    const state = JSON.stringify([
      home,
      findConfigs(home.cwd),
      statOf(join(home.root, 'src')) !== undefined,
      files.map(digestAt),
    ]);
    if (state !== this.#state) {
      this.#state = '';
      const settings = await loadSettings(this.options, home, problems);
      if (!settings) return { files };
      // The new scanner starts from the cache that the old one leaves.
      await this.close();
      this.#scanner = new Scanner(settings);
      this.#state = state;
    }
    return { scanner: this.#scanner, files };
  }

  saveCache(): void {
    this.#scanner?.saveCache();
  }

  async close(): Promise<void> {
    this.saveCache();
    await this.#scanner?.close();
  }

  #configFiles({ root, configFile }: Home): string[] {
    if (configFile === undefined) return [];
    const nowhere = { root, paths: [], middlewarePaths: [], ignore: [], out: root };
    const sources = new ProjectSources(
      nowhere,
      new Project(root),
      this.#configCache,
      new Problems(),
    );
    const files = new Set([posixRelative(root, configFile)]);
    for (const file of files) {
      if (file.endsWith('.json')) continue;
      const { imports, reexports } = sources.read(file);
      for (const { from } of [...imports, ...reexports]) {
        const found = from === 'docroute' ? undefined : sources.resolve(file, from);
        if (typeof found === 'object') files.add(found.file);
      }
    }
    return [...[...files].map((file) => resolve(root, file)), ...sources.resolver.stems];
  }
}
