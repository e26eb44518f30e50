import { andThen, type Callback } from '../callback.js';
import { locatorOf } from '../handlers/calling.js';
import { services, type Options, type Services } from './setup.js';

/** Anything with an `on` method, such as Node's EventEmitter. */
export interface Emitter {
  on(event: never, listener: never): unknown;
}

export interface ListenerOptions extends Pick<Options, 'env' | 'resolve'> {
  /** Gets what a listener throws or rejects with. Default: console.error. */
  onError?(error: unknown, event: string): void;
}

export function listening(
  emitter: Emitter,
  options: ListenerOptions,
): Services & { on: (event: string, listener: Callback) => void } {
  const { env, resolve } = options;
  const on = (event: string, listener: Callback): void => {
    const locate = locatorOf(listener);
    const guarded = async (...args: unknown[]): Promise<void> => {
      try {
        await andThen(locate(undefined as never), (method) => method(...args));
      } catch (error) {
        if (options.onError) options.onError(error, event);
        else console.error('A listener for %s failed:', event, error);
      }
    };
    emitter.on(event as never, guarded as never);
  };
  return { ...services({ env, ...(resolve && { resolve }) }, 'listeners'), on };
}
