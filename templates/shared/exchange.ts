/** The framework's request: the first argument of its handlers. */
export type Incoming = object;

/** The arguments of a handler. */
export type Exchange = [request: Incoming, ...others: unknown[]];

export type Params = Record<string, string | undefined>;

/** Tests a request before any of a route's middleware runs. It may rewrite the parameters. */
export type Check = (params: Params, request: Incoming) => boolean;

export interface Answer {
  /** Text, bytes, a ReadableStream, a Response, anything else as JSON, or undefined for no content. */
  value: unknown;
  status?: number | undefined;
  /** A content type in place of the value's own. */
  type?: string | undefined;
}

export type RequestPart = 'params' | 'query' | 'headers' | 'body';
