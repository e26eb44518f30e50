import { join } from 'node:path';
import { entriesIn } from '../base/file-stats.js';
import { isGenerated } from '../text/header.js';
import { isSourceFile } from '../text/words.js';
import type { ProjectView } from './project-view.js';

const NOT_SOURCES = /^(?:\..*|node_modules|dist|build|coverage)$/;

function sourcesUnder(folder: string, prefix = ''): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const { name } = entry;
    if (!entry.isDirectory()) return isSourceFile(name) ? prefix + name : [];
    return NOT_SOURCES.test(name) ? [] : sourcesUnder(join(folder, name), `${prefix}${name}/`);
  });
}

/** The project's hand-written sources that have some text in them, whether scanned or not, and tests too. */
export function filesMentioning(view: ProjectView, word: string): string[] {
  const all = [...sourcesUnder(view.snapshot.settings.root), ...view.files.filter(isSourceFile)];
  return [...new Set(all)].filter((file) => {
    const { text } = view.textOf(file);
    return text.includes(word) && !isGenerated(text);
  });
}
