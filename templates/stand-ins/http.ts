// The type checker reads this in place of a project's docroute/http, which a first run has not
// written yet, and which has no types in a JavaScript project. Here a reply also keeps the type of
// its options, from which the document learns its headers.
import type { Reply as RealReply, ReplyOptions } from '../public/http.js';

export { event, HttpError, ServerEvent, type Cookie, type EventOptions } from '../public/http.js';
export type { ReplyOptions };

export interface Reply<
  Value = unknown,
  Status extends number | undefined = number | undefined,
  Headers = unknown,
  Cookies = unknown,
> extends RealReply<Value, Status> {
  /** Being invariant, it keeps the compiler from folding two replies of a union into one. */
  readonly given?: (given: [Headers, Cookies]) => [Headers, Cookies];
}

export declare function reply<
  Value,
  Status extends number | undefined = undefined,
  const Headers extends ReplyOptions['headers'] = undefined,
  Cookies extends ReplyOptions['cookies'] = undefined,
>(
  value: Value,
  options?: { status?: Status; headers?: Headers; cookies?: Cookies },
): Reply<Value, Status, Headers, Cookies extends undefined ? undefined : true>;

export declare function redirect<Status extends 301 | 302 | 303 | 307 | 308 = 302>(
  url: string | URL,
  status?: Status,
): Reply<undefined, Status, undefined, undefined>;
