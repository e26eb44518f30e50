import type { Exchange } from './framework.js';
import { fromRoute } from './params.js';
import { RequestError } from './problems.js';
import { oncePerRequest, type Getter, type Known } from './providers.js';
import { optional, type Validator } from './validators.js';

/** The model that a `@bind` function finds for a route parameter. The client gets a 404 if there is none. */
export function finder<Value, T>(
  name: string,
  validator: Validator<Value>,
  find: (value: Value, ...exchange: Exchange) => T,
): Getter<Exclude<Known<Awaited<T>>, null | undefined | void | false>> {
  return async (...exchange) => {
    const [request] = exchange;
    const value = await fromRoute(request, name, optional(validator));
    if (value === undefined) return undefined as never;
    const model = await oncePerRequest(request, `finder ${name}`, () => find(value, ...(exchange as Exchange)));
    if (model !== undefined && model !== null && model !== false) return model as never;
    throw new RequestError(404, [{ in: 'params', name, message: 'was not found' }]);
  };
}
