import type { FrameworkName, TargetName } from '../model/frameworks/index.js';
import type { OpenApiConfig } from '../model/results/openapi-config.js';
import type { TagRegistry } from '../tags/registry.js';
import type { TagSource } from '../tags/tag.js';

/** One value or several. Where the values are names, a string may list them with commas. */
type Several = string | readonly string[];

export interface GroupConfig {
  prefix?: string;
  middleware?: Several;
  /** A prefix for the names of its routes. */
  name?: string;
  domain?: string;
  /** Another group to nest under. */
  parent?: string;
  /** The group applies to every controller in this folder. */
  folder?: string;
}

export interface VersionConfig {
  middleware?: Several;
  /** Whether routes without `@version` are served under it. Default: true, except for `none`. */
  default?: boolean;
}

export interface MiddlewareConfig {
  /** Folders or modules whose exports are middleware. Default: src/middleware and src/middlewares. */
  paths?: Several;
  /** Names for exports: `'./src/security.ts#requireUser'`, `'helmet#default()'`. */
  aliases?: Readonly<Record<string, string>>;
  groups?: Readonly<Record<string, Several>>;
  /** Runs first on every generated route. */
  global?: Several;
}

/** What `docroute.config.*` exports. Its paths are relative to it. */
export interface Config {
  /** Folders, files or globs to scan. Default: src/controllers. */
  path?: Several;
  /** Folders, files or globs to leave out. */
  ignore?: Several;
  /** Keeps only the routes of these environments. Default: all, tested at run time. */
  env?: Several | undefined;
  /** Default: src/routes, or routes where there is no src. */
  out?: string;
  /** Default: the framework in package.json. Any other name is a folder under `templates`. */
  target?: FrameworkName | TargetName | (string & {});
  lang?: 'ts' | 'js';
  module?: 'esm' | 'cjs';
  importExtension?: 'js' | 'ts' | 'none';
  /** Warnings count as errors. */
  strict?: boolean;
  /** Default: true. */
  cache?: boolean;
  /** Watches by polling: `true`, or the interval in milliseconds. */
  poll?: boolean | number;
  tags?: readonly TagSource[] | TagRegistry;
  /** Other tools' tags, which are never reported. */
  ignoreTags?: Several;
  /** Comes first in every path. */
  prefix?: string;
  /** Each folder under `path` adds its name to the prefix. Default: false. */
  folderPrefixes?: boolean;
  middleware?: MiddlewareConfig;
  /**
   * Middleware, aliases, groups or providers' tokens. A route that runs none of them is an error,
   * unless it has `@access public`.
   */
  requireGuard?: Several;
  groups?: Readonly<Record<string, GroupConfig>>;
  versions?: Readonly<Record<string, VersionConfig>>;
  /** What becomes of fields that a parameter's type does not declare. Default: `strip`, but `keep` under a `@from…` tag. */
  unknownFields?: 'strip' | 'reject' | 'keep';
  /** Sends only the fields that a handler's result type has. Default: false. */
  trimResults?: boolean;
  openapi?: OpenApiConfig;
  /** The output file of routes without `@file`. Default: app. */
  defaultFile?: string;
  /** The methods of a route for which no tag gives any. Default: GET. */
  defaultMethods?: Several;
  /** What `@any` stands for. Default: GET, POST, PUT, PATCH, DELETE and OPTIONS. */
  anyMethods?: Several;
  /** A folder of templates that replace the built-in ones or add targets. */
  templates?: string;
}

/** The config's options, which win over the config file. Their paths are relative to `cwd`. */
export interface ScanOptions extends Config {
  /** Default: the process's working directory. */
  cwd?: string;
  /** The config file, or false for none. Default: docroute.config.* in `cwd`, or above it in the same package. */
  config?: string | false;
}

export interface GenerateOptions extends ScanOptions {
  /** Writes nothing, and reports what would change. */
  check?: boolean;
  /** Overwrites files that docroute did not generate, after copying them to the cache folder. */
  force?: boolean;
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}
