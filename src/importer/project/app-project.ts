import { existsSync, readFileSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { unique } from '../../base/collections.js';
import { isInside, posixRelative, toPosix } from '../../base/file-paths.js';
import type { Lookup } from '../../cache/lookup.js';
import { detectStyle, likelyTarget } from '../../config/detect.js';
import type { GenerateOptions } from '../../config/options.js';
import { Project } from '../../config/project.js';
import type { Settings } from '../../config/settings.js';
import type { Dialect } from '../../emit/code/dialect.js';
import { Problems } from '../../model/problem.js';
import type { RouteTable } from '../../model/table.js';
import { SourceCache } from '../../scanner/cache/source-cache.js';
import { findSources, splitGlob } from '../../scanner/find.js';
import { ProjectSources } from '../../scanner/sources.js';
import { indexMiddleware, type Named } from '../../symbols/named-exports.js';
import { Workspace, type FileChange } from '../code/workspace.js';
import type { OldApp } from '../planning/old-app.js';
import type { Value } from '../reading/model.js';
import { memberValue } from '../reading/values.js';
import { ConfigFile, NEW_CONFIG, newConfig, type ConfigChanges } from '../rewriting/config.js';
import { outputFolder, pathsToScan } from '../rewriting/folders.js';
import { OldComments } from '../tagging/comments.js';

/** The project's files, where what is missing or broken is no problem yet. */
export function quietSources(settings: Settings, project: Project): ProjectSources {
  return new ProjectSources(settings, project, new SourceCache(), new Problems());
}

/** The project around an app: what docroute is set to there, and what an import has to change about that. */
export class AppProject {
  readonly root: string;
  readonly #config: ConfigFile | undefined;
  /** The paths that are scanned already. */
  readonly #paths: string[];
  readonly #middlewareFolders: string[];
  readonly #middlewarePaths: Settings['middlewarePaths'];
  readonly #middleware: Lookup<Named[]>;

  constructor(
    readonly entry: string,
    readonly settings: Settings,
    private readonly options: GenerateOptions,
    readonly project: Project,
    readonly workspace: Workspace,
    readonly old: OldApp,
  ) {
    const { root, configFile } = settings;
    this.root = root;
    this.#config =
      configFile === undefined
        ? undefined
        : new ConfigFile(basename(configFile), readFileSync(configFile));
    const isSetUp = this.#config ?? old.generated ?? options.path;
    this.#paths = isSetUp ? settings.paths.filter((path) => existsSync(splitGlob(path).base)) : [];
    const beside = ['middleware', 'middlewares'].map((name) =>
      join(root, posix.dirname(old.app.source.file), name),
    );
    const isKnown = (path: string): boolean =>
      settings.middlewarePaths.some((it) => it.path === path);
    this.#middlewareFolders = isSetUp
      ? []
      : beside.filter((path) => existsSync(path) && !isKnown(path));
    this.#middlewarePaths =
      this.#middlewareFolders.length > 0
        ? this.#middlewareFolders.map((path) => ({ path, required: true }))
        : settings.middlewarePaths;
    this.#middleware = indexMiddleware(
      quietSources({ ...settings, paths: [], middlewarePaths: this.#middlewarePaths }, project),
    );
  }

  get #table(): RouteTable | undefined {
    return this.old.generated?.table!.table;
  }

  hasRoutesIn(file: string): boolean {
    return this.#table?.routes.some(({ controller }) => controller.file === file) ?? false;
  }

  /** What a name in a tag leads to without an import. */
  middlewareNamed(name: string): Value | 'other' | undefined {
    const { aliases, middlewareGroups } = this.settings.table;
    const found = this.#middleware.get(name) ?? [];
    if (
      aliases.has(name) ||
      middlewareGroups.has(name) ||
      unique(found.map(({ id }) => id)).length > 1
    )
      return 'other';
    const values = found.flatMap(({ import: source }) => {
      const module = this.old.findings.modules.get(source.from);
      const all = module && memberValue(module, 'exports');
      return all ? (source.export === '*' ? all : memberValue(all, source.export)) : [];
    });
    return values[0] ?? (found.length > 0 ? 'other' : undefined);
  }

  /** How and where the generated files are written, once the files `gone` have gone. */
  dialectFor(controllers: readonly string[], gone: readonly string[]): Dialect {
    const { root, settings, old } = this;
    const isChosen = old.generated ?? this.options.out ?? this.#config?.has('out');
    const out = isChosen
      ? posixRelative(root, settings.out)
      : outputFolder(root, old.app.source.file, (file) => !gone.includes(file));
    const served = [
      ...controllers,
      ...(this.#table?.routes.map(({ controller }) => controller.file) ?? []),
    ];
    return {
      ...detectStyle(this.project, join(root, out), served, settings),
      root: toPosix(root),
      out,
    };
  }

  /** The settings under which these controllers are served, and the config that says so. */
  configured(
    { controllers, dialect: { out } }: { controllers: string[]; dialect: Dialect },
    ignoreTags: readonly string[],
  ): { settings: Settings; config?: [string, FileChange] } {
    const { root, settings, options } = this;
    const named = (path: string): string => posixRelative(root, path) || '.';
    const scanned = new Set(this.#paths.flatMap((path) => findSources(path, root, []) ?? []));
    const isCovered = (file: string): boolean =>
      scanned.has(file) || this.#paths.some((path) => isInside(path, join(root, file)));
    const comments = new OldComments(settings.registry);
    const hasTags = (text: string): boolean =>
      text.split('\n').some((line) => comments.isStale(line));
    const added = pathsToScan(
      root,
      controllers.filter((file) => !isCovered(file)),
      hasTags,
    );
    const paths = [...this.#paths.map(named), ...added];
    const allTags = unique([...settings.table.ignoreTags, ...ignoreTags]);
    const target = `express${this.old.paths.version}`;

    const isNew = !this.#config && !this.old.generated;
    const changes: ConfigChanges = {};
    if (isNew || added.length > 0 || options.path) changes.path = paths;
    if (isNew || join(root, out) !== settings.out || options.out) changes.out = out;
    if (options.target ?? (settings.target === undefined && likelyTarget(this.project) !== target))
      changes.target = target;
    if (this.#middlewareFolders.length > 0)
      changes.middleware = { paths: this.#middlewareFolders.map(named) };
    if (ignoreTags.length > 0) changes.ignoreTags = allTags;
    for (const key of ['lang', 'module', 'importExtension'] as const)
      if (options[key]) changes[key] = options[key];
    const bytes = (): Buffer =>
      this.#config?.with(changes) ?? newConfig(changes, this.old.app.source.eol);
    return {
      settings: {
        ...settings,
        target,
        paths: paths.map((path) => resolve(root, path)),
        out: join(root, out),
        middlewarePaths: this.#middlewarePaths,
        table: { ...settings.table, ignoreTags: allTags },
      },
      config:
        Object.keys(changes).length > 0
          ? [this.#config?.file ?? NEW_CONFIG, { bytes: bytes() }]
          : undefined,
    };
  }
}
