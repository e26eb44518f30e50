import type { TypeGraph, TypeNode } from './graph.js';
import { alternativesOf } from './walk.js';

/** How a handler takes the bytes of a body. A `File` is also a `Blob`. */
export type RawBody = 'bytes' | 'ArrayBuffer' | 'Buffer' | 'File';

const CLASSES = new Map<string, RawBody>([
  ['Uint8Array', 'bytes'],
  ['ArrayBuffer', 'ArrayBuffer'],
  ['Buffer', 'Buffer'],
]);

/** For the type of a whole body. Undefined unless it stands for the bytes as they were sent. */
export function rawBodyOf(type: TypeNode, graph: TypeGraph): RawBody | undefined {
  const [node, other] = alternativesOf(type, graph).filter(({ kind }) => kind !== 'undefined');
  if (other) return undefined;
  return node?.kind === 'file'
    ? 'File'
    : node?.kind === 'opaque'
      ? CLASSES.get(node.name)
      : undefined;
}
