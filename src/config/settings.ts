import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isRecord, remember, unique } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { posixRelative } from '../base/file-paths.js';
import { parseMethods } from '../model/methods.js';
import { escapeRegex } from '../model/path/pattern.js';
import { hasErrors, type Place, type Problems } from '../model/problem.js';
import type { TableSettings } from '../model/settings.js';
import { TagRegistry } from '../tags/registry.js';
import { splitList } from '../tags/syntax/lists.js';
import { locator } from '../text/locator.js';
import { ConfigError, readText } from './json.js';
import { real, underRoot } from './links.js';
import { findConfigs, foldersUpToPackage, loadConfig } from './load.js';
import type { Config, GenerateOptions } from './options.js';
import { prefixRoots } from './prefix-roots.js';
import { validateConfig, validateOptions } from './validate.js';

/** Where a project is, which is known even when its config is broken. */
export interface Home {
  cwd: string;
  /** The config's folder, or else the package's. Files are named from here. */
  root: string;
  configFile?: string;
  cacheFolder: string;
}

/** The options and the config as one, with defaults filled in and every path absolute. */
export interface Settings
  extends
    Home,
    Pick<
      GenerateOptions,
      | 'target'
      | 'lang'
      | 'module'
      | 'importExtension'
      | 'strict'
      | 'cache'
      | 'poll'
      | 'templates'
      | 'openapi'
      | 'check'
      | 'force'
    > {
  paths: string[];
  middlewarePaths: { path: string; required: boolean }[];
  ignore: string[];
  out: string;
  registry: TagRegistry;
  /** The config as it is written, which decides where its problems point. */
  configText?: string;
  table: TableSettings;
}

export function findHome(given: GenerateOptions): Home {
  // They have not been checked yet.
  const options = isRecord(given) ? given : {};
  const cwd = real(resolve(typeof options.cwd === 'string' ? options.cwd : '.'));
  const named =
    typeof options.config === 'string'
      ? resolve(cwd, options.config.replaceAll('\\', '/'))
      : undefined;
  const configFile = named
    ? join(real(dirname(named)), basename(named))
    : options.config === false
      ? undefined
      : findConfigs(cwd)[0];
  const root = configFile ? dirname(configFile) : foldersUpToPackage(cwd).at(-1)!;
  return {
    cwd,
    root,
    configFile,
    cacheFolder: join(foldersUpToPackage(root).at(-1)!, 'node_modules', '.cache', 'docroute'),
  };
}

/** Loads and checks the config. Returns undefined after reporting what is wrong with it. */
export async function loadSettings(
  options: GenerateOptions,
  home: Home,
  problems: Problems,
): Promise<Settings | undefined> {
  validateOptions(options, (_keys, message, hint) =>
    problems.error('usage', undefined, message, hint),
  );
  if (options === null) return undefined;
  if (!existsSync(home.cwd))
    problems.error(
      'usage',
      undefined,
      `The folder ${home.cwd} does not exist.`,
      'Check the option "cwd".',
    );
  const { configFile } = home;
  const file = configFile ? basename(configFile) : '(options)';
  let text = '';
  let config: Config = {};
  const places = new Map<string, Place>();
  const placeInConfig = (...words: string[]): Place =>
    remember(places, words.join(' '), () => ({ file, ...locator(text)(offsetOf(words, text)) }));

  if (configFile) {
    try {
      const twin = options.config === undefined ? findConfigs(home.cwd)[1] : undefined;
      if (twin)
        throw new ConfigError(
          `${basename(twin)} stands beside this config.`,
          'Remove one, or choose with --config.',
        );
      if (!existsSync(configFile))
        throw new ConfigError('This config file does not exist.', 'Check the path after --config.');
      text = readText(configFile);
      config = (await loadConfig(
        configFile,
        text,
        options.cache === false ? undefined : home.cacheFolder,
      )) as Config;
      validateConfig(config, (keys, message, hint) =>
        problems.error('config', placeInConfig(...keys), message, hint),
      );
    } catch (error) {
      const position = error instanceof ConfigError ? error.position : undefined;
      problems.error(
        'config',
        { file, ...position },
        messageOf(error),
        error instanceof InputError ? error.hint : undefined,
      );
    }
  }
  if (hasErrors(problems.list())) return undefined;

  const registry = new TagRegistry();
  try {
    registry.register(...(config.tags ?? []), ...(options.tags ?? []));
  } catch (error) {
    problems.error(
      'config',
      placeInConfig('tags'),
      messageOf(error),
      'List classes that extend Tag, or instances of them.',
    );
    return undefined;
  }
  const given = withAbsolutePaths(options, home.cwd, home.root);
  const own = withAbsolutePaths(config, home.root, home.root);
  const merged = {
    ...own,
    ...given,
    middleware: { ...own.middleware, ...given.middleware },
    openapi: { ...own.openapi, ...given.openapi },
  };
  const settings = toSettings(merged, home, registry, placeInConfig);
  settings.configText = text;
  if (merged.folderPrefixes) {
    const usual = [join(home.root, 'src', 'controllers')].filter((path) => existsSync(path));
    settings.table.prefixRoots = prefixRoots(home.root, [own.path ?? usual].flat(), settings.paths);
  }
  return settings;
}

function offsetOf(words: string[], text: string): number {
  let offset = 0;
  for (const word of words) {
    const found = text
      .slice(offset)
      .search(new RegExp(`(?<![\\w/.-])${escapeRegex(word)}(?![\\w/-])`));
    offset += Math.max(0, found);
  }
  return offset;
}

function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

function withAbsolutePaths(config: GenerateOptions, base: string, root: string): GenerateOptions {
  const absolute = (path: string): string =>
    underRoot(root, resolve(base, path.replaceAll('\\', '/')));
  const all = (paths: Config['path'], each = absolute): string[] | undefined =>
    paths === undefined ? undefined : [paths].flat().map(each);
  const groups = Object.entries(config.groups ?? {}).map(([name, group]) => [
    name,
    { ...group, folder: group?.folder && absolute(group.folder) },
  ]);
  return defined({
    ...config,
    path: all(config.path),
    ignore: all(config.ignore, (path) => (path.startsWith('**') ? path : absolute(path))),
    out: config.out && absolute(config.out),
    templates: config.templates && absolute(config.templates),
    openapi: defined({
      ...config.openapi,
      output: config.openapi?.output && absolute(config.openapi.output),
      security: config.openapi?.security && defined(config.openapi.security),
    }),
    middleware: defined({ ...config.middleware, paths: all(config.middleware?.paths) }),
    groups: config.groups && (Object.fromEntries(groups) as Config['groups']),
  });
}

function names(value: Config['env']): string[] {
  return [value ?? []].flat().flatMap(splitList);
}

/** A space at either end of a segment is a slip, which would become part of every URL. */
function trimmed(prefix: string | undefined): string | undefined {
  return prefix?.trim().replace(/\s*\/\s*/g, '/');
}

function mapOf<T, U>(
  record: Readonly<Record<string, T>> | undefined,
  convert: (value: T, key: string) => U,
): Map<string, U> {
  return new Map(
    Object.entries(defined(record ?? {})).map(([key, value]) => [
      key.trim(),
      convert(value, key.trim()),
    ]),
  );
}

function toSettings(
  options: GenerateOptions,
  home: Home,
  registry: TagRegistry,
  placeInConfig: TableSettings['placeInConfig'],
): Settings {
  const { root } = home;
  const { middleware = {} } = options;
  const source = existsSync(join(root, 'src')) ? join(root, 'src') : root;
  const methods = (value: Config['anyMethods'], otherwise: string): string[] =>
    unique(parseMethods(String(value ?? otherwise))!);
  const defaultFolders = ['middleware', 'middlewares'].map((name) => ({
    path: join(source, name),
    required: false,
  }));
  const env =
    options.env === undefined ? undefined : names(options.env).map((name) => name.toLowerCase());
  return {
    ...options,
    ...home,
    paths: [options.path ?? join(root, 'src', 'controllers')].flat(),
    middlewarePaths: middleware.paths
      ? [middleware.paths].flat().map((path) => ({ path, required: true }))
      : defaultFolders,
    ignore: [options.ignore ?? []].flat(),
    out: options.out ?? join(source, 'routes'),
    registry,
    table: {
      env,
      prefix: trimmed(options.prefix),
      aliases: mapOf(middleware.aliases, (text) => text.trim()),
      middlewareGroups: mapOf(middleware.groups, names),
      globalMiddleware: names(middleware.global),
      groups: mapOf(options.groups, (group) => ({
        ...group,
        prefix: trimmed(group.prefix),
        name: group.name?.trim(),
        domain: group.domain?.trim(),
        parent: group.parent?.trim(),
        middleware: names(group.middleware),
        folder: group.folder && posixRelative(root, group.folder),
      })),
      versions: mapOf(options.versions, (version, name) => ({
        middleware: names(version.middleware),
        // Giving `none` some middleware must not open a way around the guards of a default version.
        default: version.default ?? name !== 'none',
      })),
      unknownFields: options.unknownFields,
      trimResults: options.trimResults ?? false,
      readsResults: !!options.trimResults || options.openapi?.output !== undefined,
      securitySchemes: Object.keys(options.openapi?.security ?? {}),
      defaultFile: options.defaultFile?.trim() ?? 'app',
      defaultMethods: methods(options.defaultMethods, 'GET'),
      anyMethods: methods(options.anyMethods, 'GET POST PUT PATCH DELETE OPTIONS'),
      ignoreTags: names(options.ignoreTags).map((name) => name.replace(/^@/, '').toLowerCase()),
      placeInConfig,
    },
  };
}
