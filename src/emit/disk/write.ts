import { mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { shortHash } from '../../text/hash.js';
import { listFiles, TEMPORARY, type Change } from './survey.js';

/** A file that was copied before it was replaced or removed. */
export interface Saved {
  file: string;
  copy: string;
}

/**
 * Makes the changes so that a reader never sees half a file or an import of a missing one, and a
 * failure loses nothing: copies first, then every new text beside its file, then the renames in the
 * order given, and removals last. `onSaved` hears of each copy at once, in case a later step fails.
 */
export function applyChanges(
  changes: readonly Change[],
  out: string,
  savedFolder: string,
  onSaved: (saved: Saved) => void,
): void {
  removeAbandoned(out);
  for (const { file } of changes.filter(({ save }) => save)) {
    const content = readFileSync(join(out, file));
    // Named by its content, so that no copy replaces another.
    const copy = join(savedFolder, `${file.replaceAll('../', '')}.${shortHash(content, 8)}.bak`);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, content);
    onSaved({ file, copy });
  }

  const staged: [temporary: string, path: string][] = [];
  try {
    for (const { file, text } of changes) {
      if (text === undefined) continue;
      const path = join(out, file);
      const temporary = join(dirname(path), `.${basename(path)}.docroute-${process.pid}.tmp`);
      mkdirSync(dirname(path), { recursive: true });
      staged.push([temporary, path]);
      rmSync(temporary, { force: true });
      writeFileSync(temporary, text, { flag: 'wx' });
    }
    for (const [temporary, path] of staged) renameSync(temporary, path);
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw error;
  }

  for (const { file } of changes.filter(({ text }) => text === undefined)) {
    rmSync(join(out, file), { force: true });
    try {
      for (let folder = dirname(file); folder !== '.'; folder = dirname(folder))
        rmdirSync(join(out, folder));
    } catch {
      // The folder holds other files.
    }
  }
}

/** Removes what a killed run left behind, but not what a running one is writing. */
function removeAbandoned(out: string): void {
  for (const file of listFiles(out)) {
    const pid = TEMPORARY.exec(basename(file))?.[1];
    if (pid === undefined) continue;
    try {
      process.kill(Number(pid), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EPERM')
        rmSync(join(out, file), { force: true });
    }
  }
}
