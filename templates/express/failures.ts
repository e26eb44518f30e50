import type { ErrorRequestHandler } from 'express';
import { PROBLEM_TYPE, type Explain } from '../shared/failures/problems.js';

/** A route's last step, which answers the failures of those before it. */
export function failureHandler(explain: Explain): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    const problem = explain(error, req);
    if (!problem || res.headersSent) return next(error);
    for (const [name, text] of problem.headers) res.append(name, text);
    res.status(problem.status).type(PROBLEM_TYPE).send(problem.text);
  };
}
