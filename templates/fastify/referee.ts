import type { FastifyInstance, FastifyRequest } from 'fastify';
import { toError } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';
import { pathIndex } from '../shared/routing/path-index.js';
import { requestMaker } from './internals.js';

export type Raw = FastifyRequest['raw'];

type SegmentReader = (params: Params, parts: string[], index: number) => void;

interface Entry {
  order: number;
  methods: string[];
  /** For each segment, what adds its parameters. */
  readers: (SegmentReader | undefined)[];
  /** The parameters that fill a segment, as Fastify names them. */
  names: string[];
  checks: Check[];
}

interface Verdict {
  entry: Entry;
  params: Params;
  /** What a check threw. The route is entered only to hand it to the error handler. */
  error?: Error;
}

/**
 * Fastify picks a route by its own order and cannot leave one that it has entered. The referee
 * knows every generated route, and tells a constraint which is the first that a request matches.
 */
export interface Referee {
  ignoresCase: boolean;
  add(methods: string[], url: string, checks: Check[]): Entry;
  winner(raw: Raw): Verdict | undefined;
  /** The winner, if one has been asked for. */
  known(raw: Raw): Verdict | undefined;
  methodsServing(raw: Raw): string[];
}

export function addStrategy(app: FastifyInstance): void {
  if (app.hasConstraintStrategy('docroute')) return;
  const strategy = {
    name: 'docroute',
    deriveConstraint: (raw: Raw) => raw,
    storage() {
      const masks = new Map<{ accepts(raw: Raw): boolean }, number>();
      return {
        set: masks.set.bind(masks),
        // The router asks with a constraint while it builds the store, and with a request after.
        get(raw: Raw) {
          if (!('headers' in raw)) return null;
          for (const [constraint, mask] of masks) if (constraint.accepts(raw)) return mask;
          return null;
        },
      };
    },
  };
  app.addConstraintStrategy(strategy as never);
}

function decoded(decode: (text: string) => string, text: string): string {
  try {
    return text.includes('%') ? decode(text) : text;
  } catch {
    return text;
  }
}

function wholeName(segment: string): string | undefined {
  return segment === '*' ? segment : /^:(\w+)$/.exec(segment)?.[1];
}

function readerOf(segment: string): SegmentReader | undefined {
  const name = wholeName(segment);
  if (name) {
    return (params, parts, index) => {
      const text = name === '*' ? parts.slice(index).join('/') : parts[index];
      params[name] = decoded(decodeURIComponent, text ?? '');
    };
  }
  if (!segment.includes(':')) return undefined;
  // Only a plugin's prefix has a segment such as v:version, and Fastify has matched it by then.
  const names: string[] = [];
  const source = segment.replace(/::|:(\w+)(?:\(.*\))?|\W/g, (text, found?: string) =>
    found && names.push(found) ? '(.*?)' : `\\${text.charAt(0)}`,
  );
  const regex = new RegExp(`^${source}$`, 'i');
  return (params, parts, index) => {
    const match = regex.exec(decoded(decodeURIComponent, parts[index] ?? ''));
    names.forEach((each, at) => (params[each] = match?.[at + 1]));
  };
}

export function createReferee(app: FastifyInstance): Referee {
  const config = app.initialConfig as Record<string, unknown> & {
    routerOptions?: Record<string, unknown>;
  };
  const is = (name: string, value: boolean): boolean =>
    config[name] === value || config.routerOptions?.[name] === value;
  const ignoresCase = is('caseSensitive', false);
  const keyOf = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const index = pathIndex<Entry>();
  let requestFor: ReturnType<typeof requestMaker>;
  const verdicts = new WeakMap<Raw, Verdict | undefined>();
  let count = 0;

  const split = (url: string): string[] => {
    let path = url
      .replace(/^\w+:\/\/[^/]*/, '')
      .replace(is('useSemicolonDelimiter', true) ? /[?#;].*/ : /[?#].*/, '');
    if (is('ignoreDuplicateSlashes', true)) path = path.replace(/\/\/+/g, '/');
    // Under a prefix, Fastify serves the / route with and without the slash.
    const isRoot =
      app.prefix !== '' &&
      path.split('/').length === app.prefix.replace(/\/$/, '').split('/').length + 1;
    if (isRoot || is('ignoreTrailingSlash', true)) path = path.replace(/(?<=.)\/$/, '');
    return path.split('/').slice(1);
  };

  const candidates = (parts: string[]): readonly Entry[] =>
    index.find(parts.map((part) => keyOf(decoded(decodeURI, part))));

  const judge = (entry: Entry, parts: string[], raw: Raw): Verdict | undefined => {
    const params: Params = {};
    entry.readers.forEach((read, at) => read?.(params, parts, at));
    try {
      let request: FastifyRequest | undefined;
      return entry.checks.every((test) => test(params, (request ??= requestFor(raw, params))))
        ? { entry, params }
        : undefined;
    } catch (thrown) {
      return { entry, params, error: toError(thrown) };
    }
  };

  return {
    ignoresCase,
    add(methods, url, checks) {
      const segments = split(url);
      const entry = {
        order: ++count,
        methods,
        readers: segments.map(readerOf),
        names: segments.flatMap((segment) => wholeName(segment) ?? []),
        checks,
      };
      if (checks.length > 0) requestFor ??= requestMaker(app, is('useSemicolonDelimiter', true));
      index.add(
        segments.map((each) =>
          each === '*' ? each : each.includes(':') ? ':' : `/${keyOf(each)}`,
        ),
        entry,
      );
      return entry;
    },
    winner(raw) {
      if (verdicts.has(raw)) return verdicts.get(raw);
      const parts = split(raw.url ?? '');
      let verdict: Verdict | undefined;
      for (const entry of candidates(parts)) {
        if (entry.methods.includes(raw.method ?? '')) verdict ??= judge(entry, parts, raw);
      }
      verdicts.set(raw, verdict);
      return verdict;
    },
    known: (raw) => verdicts.get(raw),
    methodsServing(raw) {
      const parts = split(raw.url ?? '');
      return candidates(parts).flatMap((entry) => (judge(entry, parts, raw) ? entry.methods : []));
    },
  };
}
