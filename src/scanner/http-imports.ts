import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { HEADER, isGenerated } from '../text/header.js';
import { appSources } from './other-sources.js';

const SPECIFIER = String.raw`(?:[^'"\n]*\/)?docroute\/http(?:\.[cm]?[jt]s)?`;
const WHOLE_SPECIFIER = new RegExp(`^${SPECIFIER}$`);
const IMPORT = new RegExp(String.raw`\b(?:from|import|require)[\s(]*['"]${SPECIFIER}['"]`);

/** Whether a specifier names the generated docroute/http, which a first run has not written yet. */
export function isHttpFile(specifier: string): boolean {
  return WHOLE_SPECIFIER.test(specifier);
}

export function importsHttp(text: string): boolean {
  return text.includes('docroute/http') && IMPORT.test(text);
}

/**
 * Whether a file that the scan has not read imports docroute/http, as a service that throws an
 * HttpError does. `ask` answers for the files outside `out`, which seldom change.
 */
export function othersImportHttp(
  root: string,
  out: string,
  ask: (file: string) => boolean,
): boolean {
  for (const { file, isOutput } of appSources(root, out))
    if (isOutput ? importsHttp(handWritten(resolve(root, file))) : ask(file)) return true;
  return false;
}

/** The text of a file, or nothing for a generated one, which may be large. */
function handWritten(path: string): string {
  try {
    const [file, start] = [openSync(path, 'r'), Buffer.alloc(HEADER.length)];
    try {
      readSync(file, start, { position: 0 });
      return isGenerated(start.toString('latin1')) ? '' : readFileSync(file, 'latin1');
    } finally {
      closeSync(file);
    }
  } catch {
    // A file that cannot be read cannot be loaded by the app either, so it imports nothing.
    return '';
  }
}
