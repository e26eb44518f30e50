import type { Callable } from '../model/route.js';
import type { Sources } from '../model/source.js';
import { lineageOf, memberIn, type Version } from './lineage.js';
import { declarationOf, findLocal } from './lookup.js';

/* Finds the function behind a name, so that its signature and body can be read. */

/** The function or value that `name` or `holder.name` stands for in a file. */
export function memberNamed(sources: Sources, file: string, name: string): Version | undefined {
  const whole = findLocal(sources, file, name);
  if (typeof whole === 'object') return { file: whole.file, member: whole.declaration };
  const dot = name.lastIndexOf('.');
  const holder = dot > 0 ? findLocal(sources, file, name.slice(0, dot)) : undefined;
  if (typeof holder !== 'object') return undefined;
  return memberIn(lineageOf(sources, holder), name.slice(dot + 1));
}

/** Follows `export const show = imported` to the function, which may be in another file. */
export function definitionOf(version: Version, sources: Sources, depth = 0): Version {
  const { parameters, standsFor, madeBy, array } = version.member;
  if (parameters || madeBy || array || standsFor === undefined || depth > 8) return version;
  const found = memberNamed(sources, version.file, standsFor);
  return found ? definitionOf(found, sources, depth + 1) : version;
}

/** The function behind a callable. Undefined for a package's. */
export function functionOf(
  { import: source, member }: Callable,
  sources: Sources,
): Version | undefined {
  const found = declarationOf(sources, source);
  if (!found) return undefined;
  if (member === undefined) return { file: found.file, member: found.declaration };
  return memberIn(lineageOf(sources, found), member);
}
