// The type checker reads this in place of a project's docroute/http, which a first run has not
// written yet, and which has no types in a JavaScript project.
export type { Cookie } from './http/cookies.js';
export { HttpError } from './http/http-error.js';
export { redirect, reply, type Reply, type ReplyOptions } from './http/reply.js';
