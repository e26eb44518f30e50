import { bytesOf, headerOf } from './body.js';
import { asDeclared } from './callbacks.js';
import { partOf, type Incoming } from './framework.js';
import type { Options } from './options.js';

/** The body as it was sent, whatever its content type. If it is `optional`, an empty one is undefined. */
export async function rawBody(
  request: Incoming,
  options: Options,
  as: 'bytes' | 'ArrayBuffer' | 'Buffer' | 'File',
  need?: 'optional',
): Promise<never> {
  const bytes = (await bytesOf(request, options.bodyLimit)) ?? (await keptBytes(request));
  if (need && bytes.length === 0) return undefined as never;
  if (as === 'File')
    return new File([asDeclared(bytes)], 'body', { type: await headerOf(request, 'content-type') }) as never;
  if (as === 'ArrayBuffer') return new Uint8Array(bytes).buffer as never;
  const node = globalThis as unknown as { Buffer: { from(bytes: Uint8Array): unknown } };
  return (as === 'Buffer' ? node.Buffer.from(bytes) : bytes) as never;
}

/** A parser such as `express.raw()` leaves the bytes as the body, and some apps keep them as `rawBody`. */
async function keptBytes(request: Incoming): Promise<Uint8Array> {
  const kept = [await partOf(request, 'body'), Reflect.get(request, 'rawBody') as unknown];
  const bytes = kept.find((each): each is Uint8Array => each instanceof Uint8Array);
  if (bytes) return bytes;
  throw new Error(
    'This route takes the body as it was sent, but an earlier parser such as express.json() has consumed it. ' +
      'Remove the parser, which generated routes do not need, or add it after registerRoutes().',
  );
}
