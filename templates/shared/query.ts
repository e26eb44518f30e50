import { nest } from './brackets.js';
import { partOf, type Incoming } from './framework.js';
import { asSent } from './query-source.js';
import { read, type Decoded, type Selection } from './request.js';
import type { Fields } from './validators.js';

export async function decodeQuery(request: Incoming): Promise<Decoded> {
  const flat = asSent((await partOf(request, 'query')) ?? {}, request) as Fields;
  return { value: nest(flat, 'query'), isText: true, flat };
}

export function fromQuery<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return read(request, 'query', decodeQuery, wanted);
}

/** For a query that has no type: the framework's own object. */
export async function uncheckedQuery(request: Incoming): Promise<never> {
  return (await partOf(request, 'query')) as never;
}
