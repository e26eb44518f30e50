import type { Incoming } from './framework.js';

/** It settles as soon as the header or the bytes pass `limit`, and rejects if the client leaves. */
export async function readBytes({ req }: Incoming, limit: number): Promise<Uint8Array | 'consumed' | 'too large'> {
  // Hono keeps a body that middleware has read, and makes bytes of it again, unless it was read as a form.
  const [kept] = Object.keys(req.bodyCache);
  if (kept) return kept === 'formData' ? 'consumed' : new Uint8Array(await req.arrayBuffer());
  if (req.raw.bodyUsed) return 'consumed';
  const announced = req.header('transfer-encoding') ? NaN : Number(req.header('content-length'));
  if (announced > limit) return 'too large';
  if (announced >= 0) return new Uint8Array(await req.arrayBuffer());

  const reader = (req.raw.body as ReadableStream<Uint8Array> | null)?.getReader();
  // One buffer that doubles, since a client could otherwise make us keep a chunk for each byte.
  let [bytes, size] = [new Uint8Array(), 0];
  for (let chunk = await reader?.read(); chunk?.done === false; chunk = await reader?.read()) {
    const end = size + chunk.value.length;
    // Cancelling would close the connection before the answer, so the rest is left to the server.
    if (end > limit) return reader?.releaseLock() ?? 'too large';
    if (end > bytes.length) {
      const larger = new Uint8Array(Math.max(end, Math.min(2 * size, limit)));
      larger.set(bytes);
      bytes = larger;
    }
    bytes.set(chunk.value, size);
    size = end;
  }
  // The handler may still ask the context for the body.
  const whole = bytes.slice(0, size);
  Object.assign(req.bodyCache, { arrayBuffer: Promise.resolve(whole.buffer) });
  return whole;
}
