import type { Address } from './paths.js';

/** A request of Express, Fastify, Koa, Hono, the Fetch API or Node. */
export type UrlRequest =
  | { protocol: string; headers: object }
  | { req: { url: string } }
  | { url: string }
  | { socket: object; headers: object };

/** `base` or `request` makes the URL absolute. A path in `base` goes before the route's. */
export type UrlOptions = { fragment?: string | number | undefined } & (
  | { base?: string | { href: string } | undefined; request?: undefined }
  | { request: UrlRequest; base?: undefined }
);

/** What an absolute URL starts from. */
export interface UrlBase {
  scheme: string;
  host: string;
  port: string | undefined;
  prefix: string;
}

const ORIGIN =
  /^([a-z][a-z\d+.-]*):\/\/(\[[\da-f:.]+\]|[\p{L}\p{N}_.-]+)(?::(\d+))?(?=[/?#]|$)([^?#]*)/iu;

export function baseOf({ base, request }: UrlOptions): UrlBase | undefined {
  if (base !== undefined && request !== undefined)
    throw new Error('it takes a base or a request, not both');
  if (base === undefined && request === undefined) return undefined;
  const text = request ? requestOrigin(request) : typeof base === 'object' ? base?.href : base;
  const [whole, scheme = '', host = '', port, path = ''] = ORIGIN.exec(String(text)) ?? [];
  // A client writes the host, so a request's has to be a host and nothing more.
  if (request && (whole !== text || path !== '' || !/^(?:http|ws)s?$/i.test(scheme)))
    throw new Error(`the request's origin, ${JSON.stringify(text)}, is not a scheme and a host`);
  if (whole === undefined)
    throw new Error(
      `the base ${JSON.stringify(text)} is not an absolute URL such as https://example.com`,
    );
  return { scheme: scheme.toLowerCase(), host, port, prefix: path.replace(/\/+$/, '') };
}

/** The scheme and host that the framework reports, so that forwarded ones count only where it trusts them. */
function requestOrigin(request: UrlRequest): string {
  const { protocol, app, url, req, socket, headers } = request as {
    protocol?: string;
    app?: { get?(setting: string): unknown };
    url?: string;
    req?: { url?: string };
    socket?: { encrypted?: boolean; remoteAddress?: string };
    headers?: Record<string, unknown>;
  };
  if (!protocol && !socket) return /^[^/]*\/\/[^/?#]*/.exec(url ?? req?.url ?? '')?.[0] ?? '';
  const [own = '', forwarded = ''] = [
    headers?.['host'] ?? headers?.[':authority'],
    headers?.['x-forwarded-host'],
  ].map((value) => (typeof value === 'string' ? value : ''));
  if (!protocol) return `${socket?.encrypted ? 'https' : 'http'}://${own}`;
  if (!app?.get) return `${protocol}://${(request as { host?: string }).host ?? ''}`;
  // Express 4 has no host with a port, so that is taken from the header which Express would read.
  const trusts = app.get('trust proxy fn') as
    ((address: unknown, hop: number) => boolean) | undefined;
  const isProxied = forwarded !== '' && trusts?.(socket?.remoteAddress, 0);
  return `${protocol}://${isProxied ? forwarded.replace(/\s*,.*/, '') : own}`;
}

/** What goes before the path. The route's own host, scheme and port win over those of the base. */
export function originFor(
  { schemes, port }: Address,
  host: string | undefined,
  base: UrlBase | undefined,
): string {
  const scheme = base && (!schemes || schemes.includes(base.scheme)) ? base.scheme : schemes?.[0];
  const name = host || base?.host;
  if (!name) return '';
  // The base's port does not serve another scheme, and a host from the environment may bring its own.
  const keepsPort = scheme === base?.scheme && !/:\d+$/.test(name);
  const number = port ?? (keepsPort ? base?.port : undefined);
  return `${scheme ? `${scheme}:` : ''}//${name}${number ? `:${number}` : ''}${base?.prefix ?? ''}`;
}
