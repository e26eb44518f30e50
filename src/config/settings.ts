import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isRecord, remember } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { escapeRegex } from '../model/path/pattern.js';
import { hasErrors, type Place, type Problems } from '../model/problem.js';
import type { TableSettings } from '../model/settings.js';
import { TagRegistry } from '../tags/registry.js';
import { locator } from '../text/locator.js';
import { ConfigError, readText } from './json.js';
import { real } from './links.js';
import { findConfigs, foldersUpToPackage, loadConfig } from './load.js';
import { mergeOptions, withAbsolutePaths } from './merging/merge-options.js';
import { prefixRoots } from './merging/prefix-roots.js';
import { tableSettings } from './merging/table-settings.js';
import type { Config, GenerateOptions } from './options.js';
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
  // The options are not validated yet, so they may have any type.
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
  const own = withAbsolutePaths(config, home.root, home.root);
  const merged = mergeOptions(own, withAbsolutePaths(options, home.cwd, home.root));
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

function toSettings(
  options: GenerateOptions,
  home: Home,
  registry: TagRegistry,
  placeInConfig: TableSettings['placeInConfig'],
): Settings {
  const { root } = home;
  const { middleware = {} } = options;
  const source = existsSync(join(root, 'src')) ? join(root, 'src') : root;
  const defaultFolders = ['middleware', 'middlewares'].map((name) => ({
    path: join(source, name),
    required: false,
  }));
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
    table: tableSettings(options, root, placeInConfig),
  };
}
