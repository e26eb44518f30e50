import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside, posixRelative } from '../base/file-paths.js';
import { entriesIn } from '../base/file-stats.js';
import { HEADER, isGenerated } from '../text/header.js';
import { isScannable } from './find.js';

const SPECIFIER = String.raw`(?:[^'"\n]*\/)?docroute\/http(?:\.[cm]?[jt]s)?`;
const WHOLE_SPECIFIER = new RegExp(`^${SPECIFIER}$`);
const IMPORT = new RegExp(String.raw`\b(?:from|import|require)[\s(]*['"]${SPECIFIER}['"]`);
/** At a project's root, these hold no sources that the app runs. */
const NOT_SOURCES = /^(?:build|coverage|dist|docs|out|public|tmp|vendor)$/;

/** Whether a specifier names the generated docroute/http, which a first run has not written yet. */
export function isHttpFile(specifier: string): boolean {
  return WHOLE_SPECIFIER.test(specifier);
}

export function importsHttp(text: string): boolean {
  return text.includes('docroute/http') && IMPORT.test(text);
}

/**
 * Whether a file that the scan has not read imports docroute/http, as a service that throws an
 * HttpError does. It searches the top folder above `out`, such as src. `ask` answers for the files
 * outside `out`, which seldom change.
 */
export function othersImportHttp(
  root: string,
  out: string,
  ask: (file: string) => boolean,
): boolean {
  const [top = '', below] = posixRelative(root, out).split('/');
  const start = !isInside(root, out) ? dirname(out) : below === undefined ? root : join(root, top);
  const search = (folder: string): boolean => {
    const prefix = posixRelative(root, folder).replace(/.$/, '$&/');
    const isOutput = isInside(out, folder);
    const entries = entriesIn(folder);
    if (folder !== start && entries.some(({ name }) => name === 'package.json')) return false;
    return entries.some((entry) => {
      const { name } = entry;
      if (!isScannable(name, entry.isDirectory())) return false;
      if (entry.isDirectory())
        return !(folder === root && NOT_SOURCES.test(name)) && search(join(folder, name));
      if (!entry.isFile()) return false;
      return isOutput ? importsHttp(handWritten(join(folder, name))) : ask(prefix + name);
    });
  };
  return search(start);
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
