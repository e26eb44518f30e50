import type { RouteOptions } from 'fastify';
import { PROBLEM_TYPE, type Explain } from '../shared/failures/problems.js';

type ErrorHandler = NonNullable<RouteOptions['errorHandler']>;

/** A route's error handler. The rest goes to its `own` one, or else to the app's. */
export function failureHandler(explain: Explain, own: unknown): ErrorHandler {
  return function (error, request, reply): unknown {
    const problem = explain(error, request);
    if (!problem && own) return (own as ErrorHandler).call(this, error, request, reply);
    // Fastify would send what is thrown here as a result, unless that is an Error.
    if (!problem) return Promise.reject(error);
    for (const [name, text] of problem.headers) void reply.header(name, text);
    void reply.code(problem.status).type(PROBLEM_TYPE).send(problem.text);
    return undefined;
  };
}
