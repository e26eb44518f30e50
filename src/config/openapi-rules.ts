import { isRecord } from '../base/collections.js';

/* What the option "openapi" may hold, beyond the names of its keys. */

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

export function isDocumentPath(value: unknown): boolean {
  return (
    typeof value === 'string' &&
    /\.(?:json|ya?ml)$/i.test(value) &&
    !/(?:^|[\\/])(?:package(?:-lock)?|[jt]sconfig|docroute\.config)\.json$/.test(value)
  );
}

export function isServer(value: unknown): boolean {
  return isText(isRecord(value) ? value.url : value);
}

const FLOWS = /^(?:implicit|password|clientCredentials|authorizationCode)$/;

/** For each type of scheme: an example of it, and whether a scheme has all that the type needs. */
export const SCHEME_TYPES = new Map<
  unknown,
  [string, (scheme: Record<string, unknown>) => boolean]
>([
  ['http', ["{ type: 'http', scheme: 'bearer' }", ({ scheme }) => isText(scheme)]],
  [
    'apiKey',
    [
      "{ type: 'apiKey', in: 'cookie', name: 'sid' }, where \"in\" is cookie, header or query",
      (scheme) => isText(scheme.name) && /^(?:cookie|header|query)$/.test(String(scheme.in)),
    ],
  ],
  [
    'oauth2',
    [
      "{ type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes: {} } } }",
      ({ flows }) =>
        isRecord(flows) &&
        Object.entries(flows).every(
          ([name, flow]) => FLOWS.test(name) && isRecord(flow) && isRecord(flow.scopes),
        ),
    ],
  ],
  [
    'openIdConnect',
    [
      "{ type: 'openIdConnect', openIdConnectUrl: 'https://…' }",
      ({ openIdConnectUrl }) => isText(openIdConnectUrl),
    ],
  ],
  ['mutualTLS', ["{ type: 'mutualTLS' }", () => true]],
]);
