import { readFileSync } from 'node:fs';
import { isRecord } from '../../base/collections.js';
import { shortHash } from '../../text/hash.js';
import { printableJson } from '../../text/printable.js';

/*
 * The document ends with a checksum of the rest, so that an edit shows, and is saved before the file
 * is replaced. It is the same in JSON and in YAML.
 */
const SEAL = 'x-docroute-checksum';

function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

/** The text of a document, in the format that the ending of `path` names. */
export async function documentText(document: object, path = ''): Promise<string> {
  const body = JSON.stringify(document, null, 2);
  const json = `${body.slice(0, -2)},\n  "${SEAL}": "${shortHash(body, 12)}"\n}\n`;
  if (!isYaml(path)) return printableJson(json);
  const { stringify } = (await import('yaml')).default;
  // Many tools still read YAML 1.1, in which a bare `no` or `2030-01-31` is not text.
  return stringify(JSON.parse(json), { compat: 'yaml-1.1', lineWidth: 0 });
}

/** Git may have changed the line ends of a document on the disk. */
export function readDocument(path: string): string {
  return readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
}

/** The checksum that ends a document, however it is formatted. */
export function checksumIn(text: string): string | undefined {
  return /\w+/.exec(text.slice(text.lastIndexOf(SEAL) + SEAL.length))?.[0];
}

/** Whether a file is a document as it was generated. */
export async function isIntactDocument(text: string, path: string): Promise<boolean> {
  try {
    const parsed: unknown = isYaml(path)
      ? (await import('yaml')).default.parse(text, { logLevel: 'error' })
      : JSON.parse(text);
    if (!isRecord(parsed)) return false;
    const { [SEAL]: checksum, ...body } = parsed;
    return checksum === shortHash(JSON.stringify(body, null, 2), 12);
  } catch {
    return false;
  }
}
