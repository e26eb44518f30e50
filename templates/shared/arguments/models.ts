import type { Callback } from '../callback.js';
import type { Incoming } from '../exchange.js';
import { locatorOf } from '../handlers/calling.js';
import type { Converter } from '../handlers/convert.js';
import { Refusal } from '../handlers/refusal.js';
import { fromRoute } from './request-parts.js';
import type { Known, Source } from './source.js';

interface ModelOptions {
  converter?: Converter;
  /** Gives the route parameter, where a converter is not enough for its type. */
  source?: Source;
  key?: string;
  withTrashed?: true;
  parent?: Source<unknown>;
}

/** What a finder finds. One that is generic in its `this`, as an ORM's are, does not tell. */
type Found<Finder extends Callback> =
  unknown extends ThisParameterType<Finder>
    ? Finder extends (...args: never[]) => infer Result
      ? Exclude<Known<Awaited<Result>>, null | false>
      : never
    : never;

const models = new WeakMap<Incoming, Map<string, unknown>>();

/** The model that a `@bind` finder gives for a route parameter. Each is looked up once a request. */
export function model<Finder extends Callback>(
  name: string,
  finder: Finder,
  { converter, source = fromRoute(name, converter), key, withTrashed, parent }: ModelOptions = {},
): Source<Found<Finder>> {
  return {
    late: true,
    async read(exchange) {
      const [request] = exchange;
      const found = models.get(request) ?? new Map<string, unknown>();
      models.set(request, found);
      if (found.has(name)) return found.get(name);
      const value = await source.read(exchange, true);
      if (value === undefined) return undefined;
      const hints = {
        key,
        parent: await parent?.read(exchange),
        withTrashed: withTrashed ?? false,
        request,
      };
      const result = await (await locatorOf(finder)(request))(value, hints);
      if (result === undefined || result === null || result === false) {
        throw new Refusal(404, [{ in: 'params', name, message: 'was not found' }]);
      }
      found.set(name, result);
      return result;
    },
  };
}
