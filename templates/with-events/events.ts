// What a project whose handlers may return an async iterable gets in place of the one in ../shared.
import type { Exchange } from '../shared/exchange.js';
import { requestMethod, whenClientLeaves } from '../shared/framework.js';

/** How long the headers wait for a first event, so that a refusal at the start keeps its status. */
const FIRST_EVENT_MS = 100;

/** Text is sent as it is, anything else as JSON, and undefined as a comment that keeps the line open. */
function eventOf(item: unknown): Uint8Array {
  const data = typeof item === 'string' ? item : (JSON.stringify(item) as string | undefined);
  const lines = data?.split(/\r\n?|\n/).map((line) => `data: ${line}\n`) ?? [':\n'];
  return new TextEncoder().encode(`${lines.join('')}\n`);
}

/** Server-sent events. The next item is asked for only when the client has room for it. */
export async function eventStream(
  exchange: Exchange,
  items: AsyncIterable<unknown>,
  status = 200,
): Promise<unknown> {
  const iterator = items[Symbol.asyncIterator]();
  let isOver = false;
  const stop = (): void => {
    if (!isOver) Promise.resolve(iterator.return?.()).catch(() => undefined);
    isOver = true;
  };
  const read = async (): Promise<Uint8Array | undefined> => {
    try {
      const step = isOver ? undefined : await iterator.next();
      if (step && !step.done) return eventOf(step.value);
      isOver = true;
      return undefined;
    } catch (error) {
      if (isOver) return undefined;
      stop();
      throw error;
    }
  };
  if (requestMethod(exchange) === 'HEAD') stop();
  whenClientLeaves(exchange, stop);

  let first: Promise<Uint8Array | undefined> | undefined = read();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const patience = new Promise<null>((end) => (timer = setTimeout(end, FIRST_EVENT_MS, null)));
  const isLate =
    (await Promise.race([first, patience]).finally(() => clearTimeout(timer))) === null;
  const body = new ReadableStream<Uint8Array>(
    {
      // An empty write sends the headers.
      start: (controller) => (isLate ? controller.enqueue(new Uint8Array()) : undefined),
      async pull(controller) {
        const bytes = await (first ?? read());
        first = undefined;
        if (bytes) controller.enqueue(bytes);
        else controller.close();
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  );
  // Compression and proxies would hold events back.
  const headers = {
    'Content-Type': 'text/event-stream',
    'Cache-Control': 'no-cache, no-transform',
    'X-Accel-Buffering': 'no',
  };
  return new globalThis.Response(body, { status, headers });
}
