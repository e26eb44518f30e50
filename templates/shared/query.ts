import { nest } from './brackets.js';
import { partOf, type Incoming } from './framework.js';
import { select, type Decoded, type Selection } from './request.js';
import type { Fields } from './validators.js';

export async function decodeQuery(request: Incoming): Promise<Decoded> {
  const flat = ((await partOf(request, 'query')) ?? {}) as Fields;
  return { value: nest(flat, 'query'), isText: true, flat };
}

export async function fromQuery<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return select(request, 'query', await decodeQuery(request), wanted);
}

/** For a query that has no type: the framework's own object. */
export async function uncheckedQuery(request: Incoming): Promise<never> {
  return (await partOf(request, 'query')) as never;
}
