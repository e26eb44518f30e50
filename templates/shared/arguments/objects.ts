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

export function inject(options: Options, token: string): Source {
  if (!options.services)
    throw new Error(`A handler has @inject(${token}). Pass the option "services" to provide it.`);
  return { read: ([request]) => options.services?.(token, request), late: true };
}
