import { createHash } from 'node:crypto';

/** Text that stands for some content. */
export function digest(content: Buffer | string): string {
  return createHash('sha1').update(content).digest('hex');
}

/** The start of it, for a file's name or header. */
export function shortHash(content: Buffer | string, length: number): string {
  return digest(content).slice(0, length);
}
