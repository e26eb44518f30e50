import { parse as parseQuery } from 'node:querystring';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { toError } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';

type Raw = FastifyRequest['raw'];

interface Entry {
  order: number;
  methods: string[];
  segments: string[];
  /** The parameters as Fastify names them. */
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
  methodsServing(raw: Raw): string[];
}

interface Branch {
  entries: Entry[];
  children: Map<string, Branch>;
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

/** Constraints run before Fastify makes its request, so checks get one made from the app's own class. */
function requestFor(app: FastifyInstance, raw: Raw, params: Params): FastifyRequest {
  for (let owner: unknown = app; owner; owner = Object.getPrototypeOf(owner)) {
    const key = Object.getOwnPropertySymbols(owner).find(
      (symbol) => symbol.description === 'fastify.Request',
    );
    if (!key) continue;
    const { prototype } = Reflect.get(app, key) as { prototype: object };
    const query = parseQuery(/\?(.*)/.exec(raw.url ?? '')?.[1] ?? '');
    return Object.assign(Object.create(prototype) as FastifyRequest, {
      raw,
      params,
      query,
      log: app.log,
    });
  }
  throw new Error('These routes need Fastify 5.');
}

function decoded(decode: (text: string) => string, text: string): string {
  try {
    return text.includes('%') ? decode(text) : text;
  } catch {
    return text;
  }
}

export function createReferee(app: FastifyInstance): Referee {
  const config = app.initialConfig as Record<string, unknown> & {
    routerOptions?: Record<string, unknown>;
  };
  const is = (name: string, value: boolean): boolean =>
    config[name] === value || config.routerOptions?.[name] === value;
  const ignoresCase = is('caseSensitive', false);
  const keyOf = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const nameOf = (segment: string): string | undefined =>
    segment === '*' ? segment : /^:(\w+)/.exec(segment)?.[1];
  const root: Branch = { entries: [], children: new Map() };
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

  const candidates = (branch: Branch | undefined, parts: string[], depth: number): Entry[] => {
    const part = parts[depth];
    if (!branch || part === undefined) return branch?.entries ?? [];
    return [
      ...candidates(branch.children.get(`/${keyOf(decoded(decodeURI, part))}`), parts, depth + 1),
      ...(part === '' ? [] : candidates(branch.children.get(':'), parts, depth + 1)),
      ...(branch.children.get('*')?.entries ?? []),
    ];
  };

  const judge = (entry: Entry, parts: string[], raw: Raw): Verdict | undefined => {
    const params: Params = {};
    entry.segments.forEach((segment, index) => {
      const name = nameOf(segment);
      if (name)
        params[name] = decoded(
          decodeURIComponent,
          name === '*' ? parts.slice(index).join('/') : (parts[index] ?? ''),
        );
    });
    try {
      let request: FastifyRequest | undefined;
      return entry.checks.every((test) => test(params, (request ??= requestFor(app, raw, params))))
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
        segments,
        names: segments.flatMap((segment) => nameOf(segment) ?? []),
        checks,
      };
      let branch = root;
      for (const segment of segments) {
        const key = segment === '*' ? '*' : segment.startsWith(':') ? ':' : `/${keyOf(segment)}`;
        const child = branch.children.get(key) ?? {
          entries: [],
          children: new Map<string, Branch>(),
        };
        branch.children.set(key, child);
        branch = child;
      }
      branch.entries.push(entry);
      return entry;
    },
    winner(raw) {
      if (verdicts.has(raw)) return verdicts.get(raw);
      const parts = split(raw.url ?? '');
      let verdict: Verdict | undefined;
      for (const entry of [...candidates(root, parts, 0)].sort((a, b) => a.order - b.order)) {
        if (entry.methods.includes(raw.method ?? '')) verdict ??= judge(entry, parts, raw);
      }
      verdicts.set(raw, verdict);
      return verdict;
    },
    methodsServing(raw) {
      const parts = split(raw.url ?? '');
      return candidates(root, parts, 0).flatMap((entry) =>
        judge(entry, parts, raw) ? entry.methods : [],
      );
    },
  };
}
