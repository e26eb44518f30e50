import type { Exchange } from '../exchange.js';
import { requestMethod, whenClientLeaves } from '../framework.js';

interface NodeStream extends AsyncIterable<unknown> {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

export function isStream(value: object): boolean {
  return value instanceof ReadableStream || ('pipe' in value && Symbol.asyncIterator in value);
}

/** Reads a web stream or one of Node's, whose failure then ends its own request only. */
function chunkReader(stream: object): { next(): Promise<IteratorResult<unknown>>; stop(): void } {
  if (stream instanceof ReadableStream) {
    const reader = stream.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      stop: () => void reader.cancel().catch(() => undefined),
    };
  }
  const source = stream as NodeStream;
  // The reader hears of the error, if there is one by then.
  source.on('error', () => undefined);
  const chunks = source[Symbol.asyncIterator]();
  return { next: () => chunks.next(), stop: () => void source.destroy() };
}

/**
 * A stream as bytes. With `waits`, it comes once its first bytes are there, so that one which fails
 * at once, as for a missing file, is an error like any other.
 */
export async function opened(
  exchange: Exchange,
  stream: object,
  waits = true,
): Promise<{ body: ReadableStream<Uint8Array>; first: Uint8Array | undefined }> {
  const reader = chunkReader(stream);
  let isStopped = false;
  const stop = (): void => {
    isStopped = true;
    reader.stop();
  };
  const read = async (): Promise<Uint8Array | undefined> => {
    try {
      const { done, value } = (await reader.next()) as { done?: boolean; value: unknown };
      if (done) return undefined;
      if (typeof value === 'string') return new TextEncoder().encode(value);
      if (value instanceof Uint8Array) return value;
      throw new TypeError('A stream that a handler returns must give bytes or text.');
    } catch (error) {
      if (isStopped) return undefined;
      stop();
      throw error;
    }
  };
  whenClientLeaves(exchange, stop);
  const first = waits && requestMethod(exchange) !== 'HEAD' ? await read() : undefined;
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => first && controller.enqueue(first),
    async pull(controller) {
      const bytes = await read();
      if (bytes) controller.enqueue(bytes);
      else controller.close();
    },
    cancel: stop,
  });
  return { body, first };
}
