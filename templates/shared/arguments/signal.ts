import { whenClientLeaves } from '../framework.js';
import type { Source } from './source.js';

/** Aborts when the client leaves before the response is whole. */
export const theSignal: Source<AbortSignal> = {
  read(exchange) {
    const controller = new AbortController();
    whenClientLeaves(exchange, (isWhole) => isWhole || controller.abort());
    return controller.signal;
  },
};
