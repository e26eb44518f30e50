import type { Context } from 'hono';
import type { Callback } from './callbacks.js';
import { partOf } from './framework.js';

/** The body's bytes; undefined as soon as they pass `limit`. It rejects if the client leaves. */
export async function uploadedChunks(c: Context, limit: number): Promise<Uint8Array[] | undefined> {
  if (limit < 0) return undefined;
  const reader = (c.req.raw.body as ReadableStream<Uint8Array> | null)?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await reader?.read(); chunk?.done === false; chunk = await reader?.read()) {
    // Cancelling would close the connection before the answer, so the rest is left to the server.
    if ((size += chunk.value.length) > limit) return void reader?.releaseLock();
    chunks.push(chunk.value);
  }
  return chunks;
}

/** The form's entries, where middleware has read the body already. Hono keeps what that has read. */
export async function takenUpload(c: Context): Promise<[string, unknown][] | undefined> {
  return c.req.raw.bodyUsed ? Object.entries((await partOf(c, 'body')) as object) : undefined;
}

export const leftUnparsed = (read: Callback): Callback => read;
