import { fileURLToPath } from 'node:url';
import { toPosix } from '../../base/file-paths.js';
import { isHttpFile } from '../../scanner/http-imports.js';
import { isTypeScript } from '../../text/words.js';

const TEMPLATES = toPosix(fileURLToPath(new URL('../templates/', import.meta.url)));

/**
 * The template that declares the types of a generated module such as `docroute/http`. The checker
 * reads it instead, so that a first run, before anything is generated, gets the same types as a
 * later one. `found` is the file that the import resolves to now.
 */
export function standInFor(specifier: string, found: string | undefined): string | undefined {
  if (isHttpFile(specifier)) return `${TEMPLATES}stand-ins/http.ts`;
  const name = /(?:^|\/)docroute\/(urls|support)(?:\.[cm]?[jt]s)?$/.exec(specifier)?.[1];
  // A generated urls.ts is preferred where it exists, since it also declares the route names, which
  // a request's type may use.
  const isNeeded = name === 'support' || (name === 'urls' && !isTypeScript(found ?? ''));
  return isNeeded ? `${TEMPLATES}stand-ins/unwritten.ts` : undefined;
}

/**
 * The module name to show for a template from `standInFor`, whose path differs between machines.
 * Undefined for any other file.
 */
export function standInName(path: string): string | undefined {
  if (!path.startsWith(TEMPLATES)) return undefined;
  return path.endsWith('/http.ts') ? 'docroute/http' : 'docroute/support';
}
