import { posix } from 'node:path';
import type { SourceModule } from '../../../model/source.js';

/** A guess at the files that declare the types of a controller's parameters. The routes will need those parsed. */
export function likelyModels(file: string, { declarations, imports }: SourceModule): string[] {
  const local = imports.filter(({ from }) => from.startsWith('.'));
  if (local.length === 0) return [];
  let types = '';
  for (const declaration of declarations) {
    for (const { parameters = [] } of declaration.members ?? [declaration])
      for (const { type } of parameters) types += ` ${type ?? ''}`;
  }
  const names = new Set(types.split(/[^\w$]+/));
  return local
    .filter(({ as }) => as !== '' && names.has(as))
    .map(({ from }) => posix.join(posix.dirname(file), from.replace(/(?:\.[jt]s)?$/, '.ts')));
}
