import type { Context } from 'hono';
import { isThenable, toError } from '../shared/callback.js';
import { headersOfError, PROBLEM_TYPE, type Explain } from '../shared/failures/problems.js';
import type { Middleware } from './request.js';

/** Hono hands only Errors to `onError`, and by default answers with the status of its own only. */
function rethrow(thrown: unknown): never {
  const error = toError(thrown) as Error & {
    status?: unknown;
    statusCode?: unknown;
  };
  const status = Number(error.status ?? error.statusCode);
  if (status >= 400 && status < 600 && !('getResponse' in error) && Object.isExtensible(error)) {
    const value = (): Response => {
      // Hono's default handler logs only the errors that have no response.
      if (status >= 500) console.error(error);
      const headers = headersOfError(error);
      return new Response(status < 500 ? error.message : 'Server Error', { status, headers });
    };
    Object.defineProperty(error, 'getResponse', { value });
  }
  throw error;
}

/** Answers a failure as Hono's `onError` would, so that the middleware before it finds `c.error`. */
function answerFailure(c: Context, thrown: unknown, explain: Explain | undefined): Response {
  const problem = explain?.(thrown, c);
  if (!problem) return rethrow(thrown);
  // An HTTPException has its headers, such as WWW-Authenticate, in a response.
  const { res } = Object(thrown) as { res?: Partial<Response> };
  res?.headers?.forEach?.((text, name) => /^content-/.test(name) || c.header(name, text));
  for (const [name, text] of problem.headers) c.header(name, text, { append: true });
  c.error = toError(thrown);
  return (c.res = c.body(problem.text, problem.status as 500, { 'Content-Type': PROBLEM_TYPE }));
}

export function passRejection(handler: Middleware, explain: Explain | undefined): Middleware {
  return (c, next) => {
    try {
      const result = handler(c, next);
      if (!isThenable(result)) return result;
      return result.then(undefined, (thrown: unknown) => answerFailure(c, thrown, explain));
    } catch (thrown) {
      return answerFailure(c, thrown, explain);
    }
  };
}
