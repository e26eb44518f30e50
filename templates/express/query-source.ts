import { parse } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import type { Incoming } from './framework.js';

/**
 * The pairs of a query with their keys whole. Express's own parsers stop at 1,000 keys, and the "extended" one turns
 * `byId[7]=x` into a list. A query that middleware has changed, or that the app's own parser has made, stays as it is.
 */
export function asSent(query: unknown, req: Incoming): unknown {
  const search = /\?([^#]*)/.exec(req.url)?.[1] ?? '';
  const app = req.app as Incoming['app'] | undefined;
  if ((search.length < 2000 && !/\[|%5b/i.test(search)) || typeof app?.get('query parser') !== 'string') return query;
  const builtIn = app.get('query parser fn') as (search: string) => unknown;
  return isDeepStrictEqual(query, builtIn(search)) ? parse(search, '&', '=', { maxKeys: 0 }) : query;
}
