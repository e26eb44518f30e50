import { fileURLToPath } from 'node:url';
import { toPosix } from '../../base/file-paths.js';
import { isHttpFile } from '../../scanner/http-imports.js';
import { isTypeScript } from '../../text/words.js';

const TEMPLATES = toPosix(fileURLToPath(new URL('../templates/', import.meta.url)));

/**
 * The file of ours that has the types of a generated one, so that a first run reads the same results
 * as a later one. `found` is where the import leads now.
 */
export function standInFor(specifier: string, found: string | undefined): string | undefined {
  if (isHttpFile(specifier)) return `${TEMPLATES}http.ts`;
  const name = /(?:^|\/)docroute\/(urls|support)(?:\.[cm]?[jt]s)?$/.exec(specifier)?.[1];
  // The project's own urls also has the names of its routes, which a request's type may use.
  const isNeeded = name === 'support' || (name === 'urls' && !isTypeScript(found ?? ''));
  return isNeeded ? `${TEMPLATES}unwritten.ts` : undefined;
}

/** What to call a stand-in's file, whose own path differs between machines. Undefined for any other. */
export function standInName(path: string): string | undefined {
  if (!path.startsWith(TEMPLATES)) return undefined;
  return path.startsWith(`${TEMPLATES}http`) ? 'docroute/http' : 'docroute/support';
}
