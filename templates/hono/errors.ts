import { isThenable, toError } from '../shared/callback.js';
import type { Middleware } from './request.js';

/** Hono hands only Errors to `onError`, and by default answers with the status of its own only. */
function rethrow(thrown: unknown): never {
  const error = toError(thrown) as Error & {
    status?: unknown;
    statusCode?: unknown;
    headers?: unknown;
  };
  const status = Number(error.status ?? error.statusCode);
  if (status >= 400 && status < 600 && !('getResponse' in error) && Object.isExtensible(error)) {
    const value = (): Response => {
      // Hono's default handler logs only the errors that have no response.
      if (status >= 500) console.error(error);
      const headers = Object.entries(Object(error.headers) as object).flatMap(([name, given]) =>
        [given].flat().map((text): [string, string] => [name, String(text)]),
      );
      return new Response(status < 500 ? error.message : 'Server Error', { status, headers });
    };
    Object.defineProperty(error, 'getResponse', { value });
  }
  throw error;
}

export function passRejection(handler: Middleware): Middleware {
  return (c, next) => {
    try {
      const result = handler(c, next);
      return isThenable(result) ? result.then(undefined, rethrow) : result;
    } catch (thrown) {
      return rethrow(thrown);
    }
  };
}
