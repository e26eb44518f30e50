import type { FastifyRequest, RouteOptions } from 'fastify';
import { toError, type Params } from './callbacks.js';
import { addFirstHook, requestMaker } from './internals.js';
import { pathIndex } from './path-index.js';
import { refuseEmptyParams, type Setup } from './register.js';
import { constraint, decoded, hasSetting, keyOf, segmentsOf, type Raw } from './router.js';
import type { Check } from './steps.js';

type SegmentReader = (params: Params, segments: string[], index: number) => void;

interface Entry {
  methods: string[];
  /** For each segment, what adds its parameters. */
  readers: (SegmentReader | undefined)[];
  checks: Check[];
}

interface Match {
  entry: Entry;
  params: Params;
  /** What a check threw. The route is entered only to hand it to the error handler. */
  error?: Error;
}

const ENTRY = Symbol('docroute');

/**
 * Fastify picks a route by its own order and cannot leave one that it has entered. So this knows every generated
 * route, and a constraint on a route with conditions asks it which is the first that a request matches.
 */
export function withConditions({ instance: app, hooks }: Setup): void {
  const index = pathIndex<Entry>();
  const winners = new WeakMap<Raw, Match | undefined>();
  let requestFor: ReturnType<typeof requestMaker> | undefined;
  let count = 0;

  const match = (entry: Entry, segments: string[], raw: Raw): Match | undefined => {
    const params: Params = {};
    entry.readers.forEach((read, at) => read?.(params, segments, at));
    try {
      let request: FastifyRequest | undefined;
      return entry.checks.every((test) => test(params, (request ??= requestFor!(raw, params))))
        ? { entry, params }
        : undefined;
    } catch (thrown) {
      return { entry, params, error: toError(thrown) };
    }
  };
  const candidates = (segments: string[]): readonly Entry[] => index.find(segments.map((each) => keyOf(app, each)));
  const winner = (raw: Raw): Match | undefined => {
    if (winners.has(raw)) return winners.get(raw);
    const segments = segmentsOf(app, raw.url);
    let first: Match | undefined;
    for (const entry of candidates(segments))
      if (entry.methods.includes(raw.method!)) first ??= match(entry, segments, raw);
    winners.set(raw, first);
    return first;
  };

  hooks.methodsFor = (raw) => {
    const segments = segmentsOf(app, raw.url);
    return candidates(segments).flatMap((entry) => (match(entry, segments, raw) ? entry.methods : []));
  };

  hooks.complete = (route, { checks, ordered }) => {
    const segments = segmentsOf(app, route.url);
    const entry = {
      methods: [route.method].flat(),
      readers: segments.map(readerOf),
      checks: (checks ?? []) as Check[],
    };
    const shape = segments.map((each) => (each === '*' ? each : each.includes(':') ? ':' : `/${keyOf(app, each)}`));
    index.add(shape, entry);
    count++;
    if (!checks && !ordered) return refuseEmptyParams(route);
    if (checks && !requestFor) {
      requestFor = requestMaker(app, hasSetting(app, 'useSemicolonDelimiter'));
      // The app's own onRequest hooks run before a route's, and a guard there needs the declared names.
      addFirstHook(app, ({ raw, params, routeOptions }, _reply, done) => {
        const found = winners.get(raw);
        if (found && Reflect.get(routeOptions.config, ENTRY) === found.entry)
          Object.assign(params as object, found.params);
        done();
      });
    }
    route.constraints = { ...route.constraints, ...constraint(app, count, (raw) => winner(raw)?.entry === entry) };
    route.config = Object.assign({ ...route.config }, { [ENTRY]: entry });
    const names = segments.flatMap((segment) => wholeName(segment) ?? []);
    const enter: RouteOptions['onRequest'] = (request, _reply, done) => {
      const { params = {}, error } = winner(request.raw) ?? {};
      // The app's hooks have seen both names of a parameter, and may have changed its value.
      for (const name of names) if (!(name in params)) Reflect.deleteProperty(request.params as object, name);
      done(error);
    };
    route.onRequest = [enter, route.onRequest ?? []].flat();
  };
}

function wholeName(segment: string): string | undefined {
  return segment === '*' ? segment : /^:(\w+)$/.exec(segment)?.[1];
}

function readerOf(segment: string): SegmentReader | undefined {
  const name = wholeName(segment);
  if (name) {
    return (params, segments, index) => {
      const text = name === '*' ? segments.slice(index).join('/') : segments[index];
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
  return (params, segments, index) => {
    const match = regex.exec(decoded(decodeURIComponent, segments[index] ?? ''));
    names.forEach((each, at) => (params[each] = match?.[at + 1]));
  };
}
