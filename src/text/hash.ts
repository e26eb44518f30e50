import { hash } from 'node:crypto';

/** A hash of some content, as text. */
export function digest(content: Buffer | string): string {
  return hash('sha1', content);
}

/** A hash of settings or other data. The entries of a `Map` count, and functions do not. */
export function digestOfData(data: unknown): string {
  return digest(
    JSON.stringify(data, (_key, value: unknown) => (value instanceof Map ? [...value] : value)),
  );
}

/** The first `length` characters of a hash, for a file's name or header. */
export function shortHash(content: Buffer | string, length: number): string {
  return digest(content).slice(0, length);
}
