// Express's support code imports a type called Response, so the class goes by its full name here.
import type { Exchange } from '../exchange.js';
import { attachment } from './headers.js';
import { opened } from './streams.js';

/** The content types whose bodies are passed on without a wait for their first bytes. */
export const SENT_UNREAD = /^text\/event-/;

/** Headers that speak of another connection, where a response comes from `fetch`. */
const HOP_BY_HOP = ['connection', 'keep-alive', 'transfer-encoding'];

/** A server's adapter may replace the global class, and a package may bring its own. */
export function isResponse(value: object): value is globalThis.Response {
  return Object.prototype.toString.call(value) === '[object Response]';
}

/** A blob has its own type and size, and a file is a download under its name. */
export function blobResponse(blob: Blob, type = 'application/octet-stream'): globalThis.Response {
  const headers = new Headers({
    'Content-Type': blob.type || type,
    'Content-Length': String(blob.size),
  });
  if ('name' in blob) headers.set('Content-Disposition', attachment(String(blob.name)));
  return new globalThis.Response(blob.stream(), { headers });
}

/** `fetch` decodes a body and keeps the header. For two codings, the first byte tells. */
function isDecoded(
  response: globalThis.Response,
  coding: string,
  first: Uint8Array | undefined,
): boolean {
  if (first && /^(?:x-)?gzip$|^zstd$/.test(coding))
    return first[0] !== (coding === 'zstd' ? 0x28 : 0x1f);
  return response.url !== '' && /\b(?:gzip|deflate|br)$/.test(coding);
}

/** A response that is fit to send: with `status` in place of 200, and headers that match its body. */
export async function soundResponse(
  exchange: Exchange,
  response: globalThis.Response,
  status: number | undefined,
): Promise<globalThis.Response> {
  const code = response.status === 200 ? (status ?? 200) : response.status;
  const coding = response.headers.get('Content-Encoding')?.toLowerCase();
  const waits = !!coding || !SENT_UNREAD.test(response.headers.get('Content-Type') ?? '');
  const isFetched = HOP_BY_HOP.some((name) => response.headers.has(name)) && response.url !== '';
  const isAsMade =
    response instanceof globalThis.Response && !isFetched && code === response.status;
  if (code === 101 || (isAsMade && (!waits || !response.body))) return response;

  const { body, first } = response.body ? await opened(exchange, response.body, waits) : {};
  const headers = new Headers(response.headers);
  if (isFetched) for (const name of HOP_BY_HOP) headers.delete(name);
  if (coding && isDecoded(response, coding, first))
    for (const name of ['content-encoding', 'content-length']) headers.delete(name);
  if (![204, 205, 304].includes(code))
    return new globalThis.Response(body, { status: code, headers });
  await body?.cancel();
  headers.delete('content-length');
  return new globalThis.Response(null, { status: code, headers });
}
