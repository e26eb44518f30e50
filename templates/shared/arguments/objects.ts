import { objectsOf } from '../framework.js';
import type { Options } from '../routing/setup.js';
import type { Source } from './source.js';

export const theRequest: Source = { read: (exchange) => objectsOf(exchange).request };

// In an array, since Fastify's reply is a thenable that `await` would wait on until it is sent.
export const theResponse: Source = {
  read: (exchange) => [objectsOf(exchange).response],
  answers: true,
};

export const theContext: Source = { read: (exchange) => [exchange[0]], answers: true };

export const theNext: Source = {
  read: (exchange) => [exchange.find((argument) => typeof argument === 'function')],
  answers: true,
};

/** What the `services` option gives. An `untyped` parameter may be meant to go without. */
export function inject(options: Options, token: string, need?: 'optional' | 'untyped'): Source {
  if (!options.services && need !== 'optional') {
    throw new Error(
      `A handler has @inject(${token}), but no function has @provides ${token}. Pass the option "services", or write one.`,
    );
  }
  return {
    late: true,
    async read([request]) {
      const value = await options.services?.(token, request);
      if (value !== undefined || need) return value;
      throw new Error(`@inject(${token}) is required, but the option "services" gave nothing.`);
    },
  };
}
