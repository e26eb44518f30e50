/** A Security Scheme Object of OpenAPI 3.1. */
export type SecurityScheme = { description?: string; [extension: `x-${string}`]: unknown } & (
  | { type: 'http'; scheme: string; bearerFormat?: string }
  | { type: 'apiKey'; in: 'header' | 'query' | 'cookie'; name: string }
  | { type: 'oauth2'; flows: Readonly<Record<string, OAuthFlow>> }
  | { type: 'openIdConnect'; openIdConnectUrl: string }
  | { type: 'mutualTLS' }
);

interface OAuthFlow {
  authorizationUrl?: string;
  tokenUrl?: string;
  refreshUrl?: string;
  /** Descriptions by scope. */
  scopes: Readonly<Record<string, string>>;
}

interface Server {
  url: string;
  description?: string;
  variables?: Readonly<
    Record<string, { default: string; enum?: readonly string[]; description?: string }>
  >;
  [extension: `x-${string}`]: unknown;
}

export interface OpenApiConfig {
  /** The file that `route:file` keeps current. It ends in .json, .yaml or .yml. */
  output?: string;
  /** Laid over the name, version, description and license of package.json. */
  info?: {
    title?: string;
    version?: string;
    summary?: string;
    description?: string;
    termsOfService?: string;
    contact?: { name?: string; url?: string; email?: string };
    license?: { name: string; identifier?: string; url?: string };
    [extension: `x-${string}`]: unknown;
  };
  /** A string is a server's URL. Default: the origin that serves the document. */
  servers?: readonly (string | Server)[];
  /**
   * By the name of a middleware or a provider: the scheme that it demands of every route that runs
   * it, or several of which any will do, or the name of another guard that demands the same.
   */
  security?: Readonly<Record<string, SecurityScheme | readonly SecurityScheme[] | string>>;
}
