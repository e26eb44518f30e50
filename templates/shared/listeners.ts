import type { Callback } from './callbacks.js';
import { locatorOf } from './locators.js';
import type { Options } from './options.js';

/** Anything with an `on` method, such as Node's EventEmitter. */
export interface Emitter {
  on(event: never, listener: never): unknown;
}

export interface ListenerOptions extends Pick<Options, 'env' | 'resolve'> {
  /** Gets what a listener throws or rejects with. Default: console.error. */
  onError?(error: unknown, event: string): void;
}

/** Gives the function that subscribes a listener, whose failure then never stops the app. */
export function listening(
  emitter: Emitter,
  given: ListenerOptions,
): { on: (event: string, listener: Callback) => void; options: Options } {
  const on = (event: string, listener: Callback): void => {
    const guarded = async (...args: unknown[]): Promise<void> => {
      try {
        const located = locatorOf(listener)(undefined as never);
        await (typeof located === 'function' ? located : await located)(...args);
      } catch (error) {
        if (given.onError) given.onError(error, event);
        else console.error('A listener for %s failed:', event, error);
      }
    };
    emitter.on(event as never, guarded as never);
  };
  const { env, resolve } = given;
  const options = { env, ...(resolve && { resolve }), isForListeners: true };
  return { on, options };
}
