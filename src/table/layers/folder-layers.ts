import type { Context } from '../context.js';
import type { DocSet } from './handlers.js';

/**
 * The prefixes and route.ini files of the folders above a file, outermost first. A folder's name
 * comes before its own route.ini.
 */
export function folderLayers(file: string, { sources, settings }: Context): DocSet[] {
  const sets: DocSet[] = sources
    .folderDocs(file)
    .map(({ file: ini, doc }) => ({ file: ini, name: '', docs: [doc] }));
  const root = settings.prefixRoots?.find((each) => each === '' || file.startsWith(`${each}/`));
  if (root === undefined) return sets;

  let folder = root;
  for (const name of file.slice(root.length).split('/').filter(Boolean).slice(0, -1)) {
    folder = folder === '' ? name : `${folder}/${name}`;
    const inner = sets.findIndex((set) => set.file.startsWith(`${folder}/`));
    // Braces still make a parameter. The path grammar's other marks are only text in a folder's name.
    const prefix = name.replace(/[:*()[\]]/g, '\\$&');
    sets.splice(inner < 0 ? sets.length : inner, 0, { file: folder, name: '', docs: [], prefix });
  }
  return sets;
}

export function isFolderLayer({ prefix, docs }: DocSet): boolean {
  return prefix !== undefined || docs[0]?.style === 'ini';
}
