// What a project that imports docroute/http gets in place of the declarations in ../shared.
import type { Exchange } from '../shared/exchange.js';
import { setResponseHeader } from '../shared/framework.js';
import { deliverValue, type Reply } from '../shared/results/deliver.js';
import { mergedHeader } from '../shared/results/headers.js';

/** What `reply()` and `redirect()` make. It is known by a mark, since the file may be loaded twice. */
interface WithHeaders {
  value: unknown;
  status: number | undefined;
  headers: [name: string, text: string][];
}

/** What a transform gets of a result. */
export type Unwrapped<Result> = Result extends {
  readonly value: infer Inner;
  readonly status: unknown;
  readonly headers: readonly (readonly [string, string])[];
}
  ? Inner
  : Result;

/** Sends what a handler has returned. */
export function deliver(exchange: Exchange, result: unknown, reply: Reply): unknown {
  if (typeof result !== 'object' || !result || !(Symbol.for('docroute.Reply') in result))
    return deliverValue(exchange, result, reply);
  const { value, status = reply.status, headers } = result as WithHeaders;
  const type = headers.find(([name]) => name === 'content-type')?.[1];
  // The headers wait until the value has proved good, so that a failure sets no cookie.
  const finish = (payload: unknown): unknown => {
    if (!(payload instanceof globalThis.Response)) {
      for (const [name, text] of headers) setResponseHeader(exchange, name, text);
      return reply.finish ? reply.finish(payload) : payload;
    }
    const copy = new globalThis.Response(payload.body, payload);
    for (const [name, text] of headers) {
      if (name === 'set-cookie') copy.headers.append(name, text);
      else copy.headers.set(name, mergedHeader(name, copy.headers.get(name), text));
    }
    return reply.finish ? reply.finish(copy) : copy;
  };
  return deliver(exchange, value, { ...reply, ...(type && { type }), status, finish });
}
