import { shortHash } from '../../text/hash.js';
import { HEADER } from '../../text/header.js';
import type { Imports } from '../code/imports.js';

/*
 * A generated file starts with the header and a checksum of the rest, so that an edit shows even
 * where there is no cache. Line ends do not count, since git may change them.
 */

function checksumLine(body: string): string {
  return `// Checksum: ${shortHash(body, 12)}`;
}

export function seal(body: string): string {
  return `${HEADER}\n${checksumLine(body)}\n${body}`;
}

/** A finished file, with the values and the types that it imports from the support file. */
export interface Sealed {
  text: string;
  helpers: string[];
  typeNames: string[];
}

export function sealed(body: string, { helpers, typeNames }: Imports): Sealed {
  return { text: seal(body), helpers: [...helpers.keys()], typeNames: [...typeNames] };
}

/** Whether a file is still as it was generated. `text` has `\n` line ends. */
export function isIntact(text: string): boolean {
  const bodyStart = text.indexOf('\n', HEADER.length + 1) + 1;
  return text === seal(text.slice(bodyStart));
}
