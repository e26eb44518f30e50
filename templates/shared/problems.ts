import { toError } from './callbacks.js';
import type { Incoming } from './framework.js';
import type { Options } from './options.js';

// prettier-ignore
const TITLES: Record<number, string> = {
  400: 'Bad Request', 401: 'Unauthorized', 402: 'Payment Required', 403: 'Forbidden', 404: 'Not Found',
  405: 'Method Not Allowed', 406: 'Not Acceptable', 408: 'Request Timeout', 409: 'Conflict', 410: 'Gone',
  411: 'Length Required', 412: 'Precondition Failed', 413: 'Content Too Large', 415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable', 422: 'Unprocessable Content', 423: 'Locked', 428: 'Precondition Required',
  429: 'Too Many Requests', 451: 'Unavailable For Legal Reasons', 500: 'Internal Server Error',
  501: 'Not Implemented', 502: 'Bad Gateway', 503: 'Service Unavailable', 504: 'Gateway Timeout',
};

export const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

/** Problem details (RFC 9457) as JSON. Without a `detail`, the title stands in for it. */
export function problemText(status: number, detail?: string, extra?: object): string {
  const title = TITLES[status] ?? (status < 500 ? 'Client Error' : 'Server Error');
  const facts = { status, detail: detail || title };
  return JSON.stringify({ type: 'about:blank', title, ...facts, ...extra, ...facts });
}

export interface Issue {
  in: 'params' | 'query' | 'headers' | 'cookies' | 'body';
  name: string;
  message: string;
}

/** A request that cannot be served as it stands. */
export class RequestError extends Error {
  readonly status: number;
  readonly issues: Issue[];

  constructor(status: number, issues: Issue[]) {
    super(issues.map(({ name, message }) => `${name}: ${message}`).join('; '));
    this.status = status;
    this.issues = issues;
  }
}

/** What to send for a RequestError. Any other error is thrown again. */
export function refusalFor(error: unknown): { status: number; value: string; type: string } {
  if (!(error instanceof RequestError)) throw error;
  const value = problemText(error.status, error.message, { errors: error.issues });
  return { status: error.status, value, type: 'application/problem+json' };
}

/** A response. Its `text` is a problem document. */
export interface Failure {
  status: number;
  headers: [name: string, value: string][];
  text: string | undefined;
}

/** The `headers` of an error, as http-errors makes them. */
export function headersOfError({ headers }: Error & { headers?: object }): Failure['headers'] {
  return Object.entries(headers ?? {}).flatMap(([name, texts]) =>
    [texts].flat().map((text): [string, string] => [name, String(text)]),
  );
}

type AnyError = Error & Partial<Record<'status' | 'statusCode' | 'httpCode' | 'code' | 'expose', unknown>>;

/** Whether an error holds another server's answer, as those of SDKs and HTTP clients do. */
function isRelayed(error: AnyError & { headers?: object; response?: { headers?: object } }): boolean {
  const { headers = {}, response } = error;
  const hasServersHeaders =
    'get' in Object(headers) || /date|content-|cookie|request-id/i.test(Object.keys(headers ?? {}).join());
  return !('expose' in error) && (hasServersHeaders || response?.headers !== undefined || '$metadata' in error);
}

function statusOf(error: AnyError): number {
  if (error.name === 'MulterError') return /SIZE|VALUE/.test(String(error.code)) ? 413 : 400;
  return isRelayed(error) ? 500 : Number(error.status ?? error.statusCode ?? error.httpCode);
}

/** The response to what a route has thrown, or undefined where that is left to the framework's error handler. */
export function failureFor(thrown: unknown, request: Incoming, options: Options): Failure | undefined {
  const error: AnyError & { extra?: object } = toError(thrown);
  const isHttpError = Symbol.for('docroute.HttpError') in error;
  if (!isHttpError && !options.errors) return undefined;
  const given = isHttpError ? Number(error.status) : statusOf(error);
  const status = /^[45]\d\d$/.test(String(given)) ? given : 500;
  // An HttpError with another status than 500 is a planned answer.
  const isUnexpected = options.errors && (isHttpError ? status === 500 : status >= 500);
  if (isUnexpected)
    report(error, request, options).catch((failure) => console.error('onError failed:', failure, error));
  try {
    const isHidden = isUnexpected || error.expose === false;
    const text = isHidden ? problemText(status) : problemText(status, error.message, isHttpError ? error.extra : {});
    // Any error may say when to try again or how to sign in, but other headers have to be meant for the client.
    const isMeant = ([name]: [string, string]): boolean =>
      isHttpError || 'expose' in error || /^(?:retry-after|www-authenticate|allow)$/i.test(name);
    return { status, text, headers: status === given ? headersOfError(error).filter(isMeant) : [] };
  } catch (failure) {
    return failureFor(failure, request, options);
  }
}

async function report(error: Error, request: Incoming, { onError }: Options): Promise<void> {
  await (onError ? onError(error, request) : console.error(error));
}

/** The 405, or the 204 to OPTIONS, where the routes with a request's path serve only other methods. */
export function wrongMethod(method: string, served: readonly string[], { errors }: Options): Failure | undefined {
  const inOrder = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', ...[...served].sort()]);
  const allowed = [...inOrder].filter((name) => served.includes(name) || (name === 'HEAD' && served.includes('GET')));
  if (allowed.length === 0 || allowed.includes(method)) return undefined;
  const status = method === 'OPTIONS' ? 204 : 405;
  const text = errors && status === 405 ? problemText(status) : undefined;
  return { status, text, headers: [['Allow', allowed.join(', ')]] };
}
