import type { Exchange } from './framework.js';
import { jsonText } from './json.js';
import { requestMethod, SENT_UNREAD, whenClientLeaves } from './response.js';

/** How long the headers wait for a first event, so that a refusal at the start keeps its status. */
const FIRST_EVENT_MS = 100;

/** The statuses that allow no body. */
export const NO_CONTENT = [204, 205, 304];

/** Headers that speak of another connection, where a response comes from `fetch`. */
const HOP_BY_HOP = ['connection', 'keep-alive', 'transfer-encoding'];

/** A server's adapter may replace the global class, and a package may bring its own. */
export function isResponse(value: unknown): value is Response {
  return Object.prototype.toString.call(value) === '[object Response]';
}

/** Whether a value is a web stream or one of Node's. */
export function isStream(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return 'getReader' in value || ('pipe' in value && Symbol.asyncIterator in value);
}

/** An iterator whose `return` ends its source at once, also while that waits for its next item. */
function iteratorOf(source: AsyncIterable<unknown>): { next(): Promise<unknown>; return?(): unknown } {
  if (!isStream(source)) return source[Symbol.asyncIterator]();
  if (source instanceof ReadableStream) {
    const reader = source.getReader();
    return { next: () => reader.read(), return: () => reader.cancel() };
  }
  const stream = source as typeof source & { on(event: 'error', listener: () => void): void; destroy(): void };
  // Node exits on an error that has no listener. The iterator hears of it too.
  stream.on('error', () => undefined);
  const chunks = stream[Symbol.asyncIterator]();
  return { next: () => chunks.next(), return: () => stream.destroy() };
}

/** Closes a stream or an async iterable that will not be sent. */
export function discard(value: unknown): undefined {
  const isSource = typeof value === 'object' && value !== null && (isStream(value) || Symbol.asyncIterator in value);
  if (isSource) Promise.resolve(iteratorOf(value as AsyncIterable<unknown>).return?.()).catch(() => undefined);
  return undefined;
}

interface ByteReader {
  /** Undefined at the end, or once it is stopped. */
  read: () => Promise<Uint8Array | undefined>;
  stop: () => void;
}

/** Reads a source until it ends or fails, or the client leaves. */
function byteReader(
  exchange: Exchange,
  source: AsyncIterable<unknown>,
  format: (item: unknown) => unknown,
): ByteReader {
  const iterator = iteratorOf(source);
  let isOver = false;
  const stop = (): void => {
    if (!isOver) Promise.resolve(iterator.return?.()).catch(() => undefined);
    isOver = true;
  };
  const read = async (): Promise<Uint8Array | undefined> => {
    try {
      const step = isOver ? undefined : ((await iterator.next()) as IteratorResult<unknown>);
      if (!step || step.done) return void (isOver = true);
      const chunk = format(step.value);
      if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
      if (chunk instanceof Uint8Array) return chunk;
      throw new TypeError('A stream that a handler returns must give bytes or text.');
    } catch (error) {
      if (isOver) return undefined;
      stop();
      throw error;
    }
  };
  whenClientLeaves(exchange, stop);
  return { read, stop };
}

/** A stream of the chunks in `ready` and then the reader's. Each is asked for only when the client has room for it. */
function streamOf({ read, stop }: ByteReader, ...ready: Awaitable<Uint8Array | undefined>[]): ReadableStream {
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const bytes = await (ready.shift() ?? read());
    if (bytes) controller.enqueue(bytes);
    else controller.close();
  };
  return new ReadableStream({ pull, cancel: stop }, { highWaterMark: 0 });
}

type Awaitable<T> = T | Promise<T>;

/** With `waits`, it comes once its first bytes are there, so a stream that fails at once is an error like any other. */
export async function openStream(
  exchange: Exchange,
  stream: object,
  waits = true,
): Promise<{ body: ReadableStream; first: Uint8Array | undefined }> {
  const reader = byteReader(exchange, stream as AsyncIterable<unknown>, (chunk) => chunk);
  const first = waits && requestMethod(exchange) !== 'HEAD' ? await reader.read() : undefined;
  return { body: streamOf(reader, first), first };
}

/** Text is sent as it is, anything else as JSON, and undefined as a comment that keeps the line open. */
function eventText(item: unknown, trim: (data: unknown) => unknown): string {
  // What `event()` makes is known by a mark, since `docroute/http` may be loaded twice.
  const isEvent = typeof item === 'object' && item !== null && Symbol.for('docroute.ServerEvent') in item;
  const { data, fields } = isEvent ? (item as { data: unknown; fields: string[] }) : { data: item, fields: [] };
  const text = typeof data === 'string' ? data : (jsonText(trim(data)) as string | undefined);
  const lines = [...fields, ...(text?.split(/\r\n?|\n/).map((line) => `data: ${line}`) ?? [])];
  return `${lines.join('\n') || ':'}\n\n`;
}

/** Server-sent events. */
export async function eventResponse(
  exchange: Exchange,
  items: AsyncIterable<unknown>,
  status = 200,
  trim: (item: unknown) => unknown,
): Promise<Response> {
  const reader = byteReader(exchange, items, (item) => eventText(item, trim));
  if (requestMethod(exchange) === 'HEAD') reader.stop();
  const first = reader.read();
  const isLate = await new Promise<boolean>((resolve, reject) => {
    const timer = setTimeout(() => resolve(true), FIRST_EVENT_MS);
    void first.then(() => resolve(false), reject).finally(() => clearTimeout(timer));
  });
  // An empty write sends the headers.
  const body = isLate ? streamOf(reader, new Uint8Array(), first) : streamOf(reader, first);
  // Compression and proxies would hold events back.
  const unbuffered = { 'Cache-Control': 'no-cache, no-transform', 'X-Accel-Buffering': 'no' };
  return new Response(body, { status, headers: { 'Content-Type': 'text/event-stream', ...unbuffered } });
}

/** A blob has its own type and size, and a file is a download under its name. */
export function blobResponse(blob: Blob, type = 'application/octet-stream'): Response {
  const headers = new Headers({ 'Content-Type': blob.type || type, 'Content-Length': String(blob.size) });
  if ('name' in blob) {
    const name = String(blob.name);
    const plain = name.replace(/[^ -~]|["%/\\]/g, '_');
    const percent = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
    const exact = plain === name ? '' : `; filename*=UTF-8''${encodeURIComponent(name).replace(/['()*]/g, percent)}`;
    headers.set('Content-Disposition', `attachment; filename="${plain}"${exact}`);
  }
  return new Response(blob.stream(), { headers });
}

/** `fetch` decodes a body and keeps its Content-Encoding. For gzip and zstd, the first byte tells. */
function isDecoded(response: Response, coding: string, first: Uint8Array | undefined): boolean {
  if (first && /^(?:x-)?gzip$|^zstd$/.test(coding)) return first[0] !== (coding === 'zstd' ? 0x28 : 0x1f);
  return response.url !== '' && /\b(?:gzip|deflate|br)$/.test(coding);
}

/** A response that is fit to send: with `status` in place of 200, and headers that match its body. */
export async function sendable(exchange: Exchange, response: Response, status: number | undefined): Promise<Response> {
  const code = response.status === 200 ? (status ?? 200) : response.status;
  const coding = response.headers.get('Content-Encoding')?.toLowerCase();
  const waits = !!coding || !SENT_UNREAD.test(response.headers.get('Content-Type') ?? '');
  const isFetched = HOP_BY_HOP.some((name) => response.headers.has(name)) && response.url !== '';
  const isAsMade = response instanceof Response && !isFetched && code === response.status;
  if (code === 101 || (isAsMade && (!waits || !response.body))) return response;

  const stream = response.body && (await openStream(exchange, response.body, waits));
  const headers = new Headers(response.headers);
  if (isFetched) for (const name of HOP_BY_HOP) headers.delete(name);
  if (coding && isDecoded(response, coding, stream?.first))
    for (const name of ['content-encoding', 'content-length']) headers.delete(name);
  if (!NO_CONTENT.includes(code)) return new Response(stream?.body, { status: code, headers });
  await stream?.body.cancel();
  headers.delete('content-length');
  return new Response(null, { status: code, headers });
}

/** A signal that aborts when the client leaves before the response is whole. */
export function abortSignal(...exchange: Partial<Exchange>): AbortSignal {
  const controller = new AbortController();
  whenClientLeaves(exchange as Exchange, (isWhole) => isWhole || controller.abort());
  return controller.signal;
}
