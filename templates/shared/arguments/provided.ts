import type { Exchange, Incoming } from '../exchange.js';
import { locatorOf } from '../handlers/calling.js';
import { Refusal } from '../handlers/refusal.js';
import { readArguments, type Source, type ValuesOf } from './source.js';

const providedValues = new WeakMap<Incoming, Map<string, Promise<unknown>>>();

/** What a `@provides` function gives for a token. It is called once a request. */
export function provided<Sources extends Source<unknown>[], Result>(
  token: string,
  provider: (...args: ValuesOf<Sources>) => Result,
  sources: [...Sources],
): Source<unknown extends Awaited<Result> ? never : Awaited<Result>> {
  const locate = locatorOf(provider);
  const provide = async (exchange: Exchange): Promise<unknown> => {
    const args = await readArguments(sources, exchange);
    if (args instanceof Refusal) throw args;
    return (await locate(exchange[0]))(...args);
  };
  return {
    early: true,
    async read(exchange, isOptional) {
      const values = providedValues.get(exchange[0]) ?? new Map<string, Promise<unknown>>();
      providedValues.set(exchange[0], values);
      if (!values.has(token)) values.set(token, provide(exchange));
      const value = await values.get(token);
      if (value !== undefined || isOptional) return value;
      throw new Error(`@inject(${token}) is required, but its provider gave nothing.`);
    },
  };
}
