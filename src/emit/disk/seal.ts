import { shortHash } from '../../text/hash.js';
import { HEADER } from '../../text/header.js';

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

/** Whether a file is still as it was generated. `text` has `\n` line ends. */
export function isIntact(text: string): boolean {
  const bodyStart = text.indexOf('\n', HEADER.length + 1) + 1;
  return text === seal(text.slice(bodyStart));
}
