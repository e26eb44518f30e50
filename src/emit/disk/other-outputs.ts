import { join } from 'node:path';
import { entriesIn } from '../../base/file-stats.js';
import { isIntact } from './seal.js';
import { generatedIn } from './survey.js';

const DEEPEST = 4;

/** The folders of a package, other than `out`, that docroute has generated into. Compiled copies do not count. */
export function otherOutputs(folder: string, out: string, depth = 0): string[] {
  const entries = entriesIn(folder);
  if (depth > 0 && entries.some(({ name }) => name === 'package.json')) return [];
  return entries.flatMap((entry) => {
    const { name } = entry;
    if (!entry.isDirectory() || name === 'node_modules' || name.startsWith('.')) return [];
    const path = join(folder, name);
    if (name !== 'docroute') return depth < DEEPEST ? otherOutputs(path, out, depth + 1) : [];
    return folder !== out && [...generatedIn(path).values()].some(isIntact) ? folder : [];
  });
}
