// How Fastify's router reads a path, and the constraint by which a route can turn a request down.
import type { FastifyInstance, FastifyRequest } from 'fastify';

export type Raw = FastifyRequest['raw'];

/** Whether the app's router has an option set to this value. */
export function hasSetting(app: FastifyInstance, name: string, value = true): boolean {
  const config = app.initialConfig as Record<string, unknown> & { routerOptions?: Record<string, unknown> };
  return config[name] === value || config.routerOptions?.[name] === value;
}

/** The segments of a request's URL or of a route's path. */
export function segmentsOf(app: FastifyInstance, url = ''): string[] {
  let path = url
    .replace(/^\w+:\/\/[^/]*/, '')
    .replace(hasSetting(app, 'useSemicolonDelimiter') ? /[?#;].*/ : /[?#].*/, '');
  if (hasSetting(app, 'ignoreDuplicateSlashes')) path = path.replace(/\/\/+/g, '/');
  // Under a prefix, Fastify serves the / route with and without the slash.
  const isRoot = app.prefix !== '' && path.split('/').length === app.prefix.replace(/\/$/, '').split('/').length + 1;
  if (isRoot || hasSetting(app, 'ignoreTrailingSlash')) path = path.replace(/(?<=.)\/$/, '');
  return path.split('/').slice(1);
}

/** A segment as the router compares it. */
export function keyOf(app: FastifyInstance, segment: string): string {
  const text = decoded(decodeURI, segment);
  return hasSetting(app, 'caseSensitive', false) ? text.toLowerCase() : text;
}

export function decoded(decode: (text: string) => string, text: string): string {
  try {
    return text.includes('%') ? decode(text) : text;
  } catch {
    return text;
  }
}

/** The `constraints` of a route that takes only the requests which `accepts` lets in. `label` is for printRoutes(). */
export function constraint(app: FastifyInstance, label: number, accepts: (raw: Raw) => boolean): { docroute: object } {
  const storage = (): object => {
    const masks = new Map<{ accepts(raw: Raw): boolean }, number>();
    const get = (raw: Raw): number | null => {
      // The router asks with a constraint while it builds the store, and with a request after.
      if ('headers' in raw) for (const [each, mask] of masks) if (each.accepts(raw)) return mask;
      return null;
    };
    return { set: masks.set.bind(masks), get };
  };
  if (!app.hasConstraintStrategy('docroute'))
    app.addConstraintStrategy({ name: 'docroute', deriveConstraint: (raw: Raw) => raw, storage } as never);
  return { docroute: { accepts, toJSON: () => label } };
}
