/** What reading a body takes of Node's request, or of a stream that stands in for it. */
export interface NodeStream {
  destroyed: boolean;
  readableDidRead: boolean;
  readableEnded: boolean;
  on(event: string, listener: (chunk: Uint8Array) => void): NodeStream;
  resume(): unknown;
  destroy(): unknown;
}

export type NodeRequest = NodeStream & { headers: Record<string, unknown>; httpVersionMajor?: number };

/** How long the rest of a refused body is thrown away, so that the client gets to read the answer. */
const LINGER_MS = 5000;

/** It settles as soon as the header or the bytes pass `limit`, and rejects if the client leaves. */
export function readNodeBody(
  { headers, httpVersionMajor }: NodeRequest,
  stream: NodeStream,
  limit: number,
): Promise<Uint8Array | 'consumed' | 'too large'> {
  return new Promise((resolve, reject) => {
    // One buffer that doubles, since a client could otherwise make us keep a chunk for each byte.
    let [bytes, size] = [new Uint8Array(), 0];
    const announced = Number(
      headers['content-length'] ?? (headers['transfer-encoding'] || httpVersionMajor === 2 ? NaN : 0),
    );
    if (announced === 0 || (stream.readableEnded && !stream.readableDidRead)) return resolve(bytes);
    if (stream.readableDidRead) return resolve('consumed');
    if (stream.destroyed) return reject(new Error('The client has left.'));
    const refuse = (): void => {
      [bytes, size] = [new Uint8Array(), Infinity];
      resolve('too large');
      (setTimeout(() => stream.readableEnded || stream.destroy(), LINGER_MS) as { unref?(): void }).unref?.();
    };
    const add = (chunk: Uint8Array): void => {
      if (size + chunk.length > limit) return void (size < Infinity && refuse());
      if (size + chunk.length > bytes.length) {
        const larger = new Uint8Array(Math.max(size + chunk.length, Math.min(2 * size, limit)));
        larger.set(bytes);
        bytes = larger;
      }
      bytes.set(chunk, size);
      size += chunk.length;
    };
    if (announced > limit) refuse();
    stream.on('data', add).on('error', reject).on('close', reject);
    stream.on('end', () => resolve(bytes.subarray(0, size))).resume();
  });
}
