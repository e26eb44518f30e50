import { match } from 'path-to-regexp';
import legacyRegex from 'path-to-regexp-legacy';
import { remember } from '../../base/collections.js';
import type { ExpressLayer, PathPattern } from '../reading/model.js';

export type Params = Record<string, unknown>;

export interface Match {
  /** The part of the path that it has taken. */
  taken: string;
  params: Params;
  /** The pattern cannot be read, so it only may match. */
  isUnsure?: boolean;
}

type Matcher = (path: string) => Match | undefined;

/** Text, parameters, wildcards, and the optional parts of Express 5. Anything else is part of a regex. */
const READABLE = /^(?:[^\\()[\]+?|^$]|(?<=:\w+)\?)*$/;

/** A parameter whose pattern cannot take in a slash, and that Express 4 does not rewrite. */
const WITHIN_SEGMENT = /:\w+\((?:[^()/*.^$\\]|\\[dw.-])+\)/g;

export function isReadable(pattern: PathPattern): pattern is string {
  return typeof pattern === 'string' && READABLE.test(pattern.replace(WITHIN_SEGMENT, ':p'));
}

/** Matches paths with the very libraries that Express 4 and 5 use, set up as they set them up. */
export class ExpressPaths {
  readonly #matchers = new Map<ExpressLayer, Matcher[]>();

  constructor(readonly version: 4 | 5) {}

  match(layer: ExpressLayer, path: string): Match | undefined {
    const compile = (): Matcher[] => layer.paths.map((pattern) => this.#compile(pattern, layer));
    for (const matcher of remember(this.#matchers, layer, compile)) {
      const found = matcher(path);
      if (found) return found;
    }
    return undefined;
  }

  #compile(pattern: PathPattern, { kind, router }: ExpressLayer): Matcher {
    const end = kind === 'route';
    const options = {
      end,
      strict: end && router.settings.has('strict'),
      sensitive: router.settings.has('caseSensitive'),
    };
    if (!end && (pattern === '/' || pattern === '')) return () => ({ taken: '', params: {} });
    try {
      if (isReadable(pattern))
        return this.version === 4 ? asExpress4(pattern, options) : asExpress5(pattern, options);
    } catch {
      // This version of Express would refuse it, so the app must run on another.
    }
    const start =
      typeof pattern === 'string'
        ? (/^(?:\/[\w-]+(?=\/(?![?*+])))*(?=[^|]*$)/.exec(pattern)?.[0] ?? '')
        : pattern.startsWith;
    return (path) =>
      path.toLowerCase().startsWith(start.toLowerCase())
        ? { taken: '', params: {}, isUnsure: true }
        : undefined;
  }
}

type Options = Parameters<typeof legacyRegex>[2];

function asExpress4(pattern: string, options: Options): Matcher {
  const keys: { name: string | number }[] = [];
  const regex = legacyRegex(pattern, keys, options);
  return (path) => {
    const found = regex.exec(path);
    if (!found) return undefined;
    const given = keys.flatMap(({ name }, index) =>
      found[index + 1] === undefined ? [] : [[name, found[index + 1]]],
    );
    return { taken: found[0], params: Object.fromEntries(given) as Params };
  };
}

function asExpress5(pattern: string, { end, strict, sensitive }: Options): Matcher {
  const loose = strict || pattern === '/' ? pattern : pattern.replace(/\/+$/, '');
  const matcher = match(loose, { end, sensitive, trailing: !strict, decode: (text) => text });
  return (path) => {
    const found = matcher(path);
    return found ? { taken: found.path, params: { ...found.params } } : undefined;
  };
}
