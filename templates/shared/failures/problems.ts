import { toError } from '../callback.js';
import type { Incoming } from '../exchange.js';
import type { Options } from '../routing/setup.js';

export const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

const STATUS_TITLES =
  '400 Bad Request,401 Unauthorized,402 Payment Required,403 Forbidden,404 Not Found,' +
  '405 Method Not Allowed,406 Not Acceptable,408 Request Timeout,409 Conflict,410 Gone,' +
  '411 Length Required,412 Precondition Failed,413 Content Too Large,415 Unsupported Media Type,' +
  '416 Range Not Satisfiable,422 Unprocessable Content,423 Locked,428 Precondition Required,' +
  '429 Too Many Requests,451 Unavailable For Legal Reasons,500 Internal Server Error,' +
  '501 Not Implemented,502 Bad Gateway,503 Service Unavailable,504 Gateway Timeout';

/** Problem details (RFC 9457) as JSON. Without a `detail`, the title stands in for it. */
export function problemText(status: number, detail?: string, extra?: object): string {
  const known = STATUS_TITLES.split(',').find((entry) => entry.startsWith(String(status)));
  const title = known?.slice(4) ?? (status < 500 ? 'Client Error' : 'Server Error');
  const facts = { status, detail: detail || title };
  return JSON.stringify({ type: 'about:blank', title, ...facts, ...extra, ...facts });
}

/** The `headers` of an error, as http-errors makes them. */
export function headersOfError(error: Error): [string, string][] {
  return Object.entries(Object(Reflect.get(error, 'headers')) as object).flatMap(([name, texts]) =>
    [texts].flat().map((text): [string, string] => [name, String(text)]),
  );
}

/** The further fields of an `HttpError`, where the project can throw one. */
export const extraOf: ((error: Error) => object | undefined) | undefined = undefined;

/** The answer to a failure, or undefined where that is left to the framework's error handler. */
export type Explain = (
  thrown: unknown,
  request: Incoming,
) => { status: number; text: string; headers: [string, string][] } | undefined;

/** Undefined where every failure is the framework's to answer. */
export function explainer({ errors, onError }: Options): Explain | undefined {
  if (errors !== undefined && errors !== 'problem')
    throw new TypeError('The option "errors" takes "problem".');
  const report = async (error: Error, request: Incoming): Promise<void> => {
    try {
      await (onError ? onError(error, request) : console.error(error));
    } catch (failure) {
      console.error('onError failed:', failure, error);
    }
  };
  const explain: Explain = (thrown, request) => {
    const error: Error & Record<string, unknown> = toError(thrown) as never;
    const extra = extraOf?.(error);
    if (!extra && !errors) return undefined;
    const given = error['status'] ?? error['statusCode'];
    const status = /^[45]\d\d$/.test(String(given)) ? Number(given) : 500;
    // An HttpError with another status than 500 is a planned answer.
    const isFault = errors && (extra ? status === 500 : status >= 500);
    if (isFault) void report(error, request);
    try {
      const isShown = !isFault && error['expose'] !== false;
      const text = isShown ? problemText(status, error.message, extra) : problemText(status);
      // The headers of an error without a status are those of some other exchange.
      return { status, text, headers: status === Number(given) ? headersOfError(error) : [] };
    } catch (failure) {
      return explain(failure, request);
    }
  };
  return errors || extraOf ? explain : undefined;
}
