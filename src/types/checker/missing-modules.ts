import { realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { foldersFrom } from '../../base/file-paths.js';
import { entriesIn, statOf } from '../../base/file-stats.js';
import type { ProgramDependencies } from './program-dependencies.js';

/**
 * The folders in which a new name could be a module that the checker has not found: any node_modules
 * that the program can see, the folders of the packages' files, and all of a package that gave it no
 * file, as one that is still to be built or generated.
 */
export function foldersToFindIn({ others, folders, packages }: ProgramDependencies): string[] {
  const read = new Set(Object.keys(others).map((path) => dirname(path)));
  const above = new Set([...read, ...folders].flatMap((folder) => [...foldersFrom(folder)]));
  const found = new Set(read);
  const addTree = (folder: string): void => {
    found.add(folder);
    for (const entry of entriesIn(folder))
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
        addTree(join(folder, entry.name));
  };
  for (const folder of above) {
    if (folder.includes(`${sep}node_modules${sep}`)) found.add(folder);
    const installed = join(folder, 'node_modules');
    if (!statOf(installed)) continue;
    found.add(installed);
    for (const { name } of entriesIn(installed))
      if (name[0] === '@') found.add(join(installed, name));
    for (const path of packages.map((name) => join(installed, name))) {
      const home = statOf(path) && realpathSync(path);
      if (home && !above.has(home)) addTree(home);
      else if (home) found.add(home);
    }
  }
  // The project's own folders are in its layout, and hold the output too.
  return [...found].filter((folder) => !folders.includes(folder)).sort();
}
