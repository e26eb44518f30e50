import { createHash } from 'node:crypto';

/** Hexadecimal digits that stand for some content, in a file's name or header. */
export function shortHash(content: Buffer | string, length: number): string {
  return createHash('sha1').update(content).digest('hex').slice(0, length);
}
