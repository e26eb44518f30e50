import { resolve } from 'node:path';
import { underRoot } from '../links.js';
import type { Config, GenerateOptions } from '../options.js';

/** An object without the keys whose values are undefined. */
export function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Options whose paths, which are written from `base`, are absolute. */
export function withAbsolutePaths(
  config: GenerateOptions,
  base: string,
  root: string,
): GenerateOptions {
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

/** The config, with the options of one run laid over it. */
export function mergeOptions(own: GenerateOptions, given: GenerateOptions): GenerateOptions {
  return {
    ...own,
    ...given,
    middleware: { ...own.middleware, ...given.middleware },
    openapi: { ...own.openapi, ...given.openapi },
  };
}
