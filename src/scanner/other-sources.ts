import { dirname, join } from 'node:path';
import { isInside, posixRelative } from '../base/file-paths.js';
import { entriesIn } from '../base/file-stats.js';
import { isScannable } from './find.js';

/** At a project's root, these hold no sources that the app runs. */
const NOT_SOURCES = /^(?:build|coverage|dist|docs|out|public|tmp|vendor)$/;

/** A source file of the app, which the scan may not have read. */
export interface AppSource {
  /** From the project's root. */
  file: string;
  /** It is in the output folder, so it may be generated. */
  isOutput: boolean;
}

/** The sources in the top folder above `out`, such as src, apart from those of other packages. */
export function appSources(root: string, out: string): Iterable<AppSource> {
  const [top = '', below] = posixRelative(root, out).split('/');
  const start = !isInside(root, out) ? dirname(out) : below === undefined ? root : join(root, top);
  function* under(folder: string): Iterable<AppSource> {
    const prefix = posixRelative(root, folder).replace(/.$/, '$&/');
    const isOutput = isInside(out, folder);
    const entries = entriesIn(folder);
    if (folder !== start && entries.some(({ name }) => name === 'package.json')) return;
    for (const entry of entries) {
      const { name } = entry;
      if (!isScannable(name, entry.isDirectory())) continue;
      if (entry.isFile()) yield { file: prefix + name, isOutput };
      else if (entry.isDirectory() && !(folder === root && NOT_SOURCES.test(name)))
        yield* under(join(folder, name));
    }
  }
  return under(start);
}

const EXPORTED_VALUE =
  /^[ \t]*(?:export\s+(?:const\s+enum|const|let|var|enum)\s+|(?:module\.)?exports\.)([\w$]+)(?![\w$]|[^\n=]*=\s*(?:[\w$.]+\(\s*)*(?:async\b|function\b|\([^\n]*=>|\($|[\w$]+\s*=>))/gm;
const EXPORT_LIST = /^[ \t]*(?:export\s*|module\.exports\s*=\s*)\{([\w$\s,]*)\}(?!\s*from\b)/gm;

/** The names under which a text evidently exports constants and enums, found without parsing it. */
export function exportedConstants(text: string): string[] {
  const names = Array.from(text.matchAll(EXPORTED_VALUE), ([, name]) => name!);
  for (const [, list] of text.matchAll(EXPORT_LIST)) {
    const constants = new Set(
      text.match(/(?<=\bconst )[\w$]+(?![\w$]|.*(?:=>|\bfunction\b|\brequire\())/gm),
    );
    for (const [own, ...others] of list!.split(',').map((item) => item.trim().split(/\s+/)))
      if (constants.has(own!)) names.push(others.at(-1) ?? own!);
  }
  return names;
}
