import { hash } from 'node:crypto';

/** Text that stands for some content. */
export function digest(content: Buffer | string): string {
  return hash('sha1', content);
}

/** The same for settings and other data, in which maps count and functions do not. */
export function digestOfData(data: unknown): string {
  return digest(
    JSON.stringify(data, (_key, value: unknown) => (value instanceof Map ? [...value] : value)),
  );
}

/** The start of it, for a file's name or header. */
export function shortHash(content: Buffer | string, length: number): string {
  return digest(content).slice(0, length);
}
