import { unique } from '../../base/collections.js';
import { posixRelative } from '../../base/file-paths.js';
import { parseMethods } from '../../model/methods.js';
import type { TableSettings } from '../../model/settings.js';
import { splitList } from '../../tags/syntax/lists.js';
import type { Config, GenerateOptions } from '../options.js';
import { defined } from './merge-options.js';

function names(value: Config['env']): string[] {
  return [value ?? []].flat().flatMap(splitList);
}

/** Trims each segment of a prefix, since a stray space would become part of every URL. */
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

/** The options that shape the route table, trimmed and with their defaults. */
export function tableSettings(
  options: GenerateOptions,
  root: string,
  placeInConfig: TableSettings['placeInConfig'],
): TableSettings {
  const { middleware = {} } = options;
  const methods = (value: Config['anyMethods'], otherwise: string): string[] =>
    unique(parseMethods(String(value ?? otherwise))!);
  const env =
    options.env === undefined ? undefined : names(options.env).map((name) => name.toLowerCase());
  return {
    env,
    prefix: trimmed(options.prefix),
    aliases: mapOf(middleware.aliases, (text) => text.trim()),
    middlewareGroups: mapOf(middleware.groups, names),
    globalMiddleware: names(middleware.global),
    requiredGuards: names(options.requireGuard),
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
      // The version `none` is not a default, or configuring it would serve every route without the
      // default version's guards.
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
  };
}
