import type { Sources } from '../model/source.js';
import { ClassSearch, type FollowedImport } from './class-search.js';
import { exportNames, linkFor } from './lookup.js';

/** Why an import leads nowhere, as a clause, and what to do about it. */
export interface Cause {
  reason: string;
  hint: string;
}

export function causeOf(sources: Sources, { from, specifier }: FollowedImport): Cause {
  const lacking = sources.lacksSource(from, specifier);
  if (lacking !== undefined) {
    return {
      reason: `"${specifier}" leads to ${lacking}, for which there is no source`,
      hint: 'Build output is never read. Set "rootDir" and "outDir" in the tsconfig.json of that package, or name the source of its entry under "source" in its package.json.',
    };
  }
  const name = /^(?:@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];
  if (name !== undefined) {
    return {
      reason: `${from} imports "${specifier}", but the package ${name} is neither installed nor listed in package.json`,
      hint: `Install ${name}. If it is an alias, put it under "paths" in tsconfig.json.`,
    };
  }
  return {
    reason: `${from} imports "${specifier}", which leads to no file`,
    hint: 'Fix the import. An alias has to be under "paths" in tsconfig.json or "imports" in package.json.',
  };
}

/**
 * Why a name in a tag cannot be found, although `file` imports it or a middleware module re-exports
 * it.
 */
export function whyMissing(sources: Sources, name: string, file?: string): Cause | undefined {
  const head = name.split('.')[0]!;
  const link = file === undefined ? undefined : linkFor(sources, file, head);
  const passedOn = sources.middleware.filter((other) => exportNames(sources, other).includes(head));
  const search = new ClassSearch(sources);
  if (link) search.find(file!, { names: name.split('.') });
  for (const other of passedOn) search.find(other, { names: ['exports', head] });
  if (search.deadEnd) return causeOf(sources, search.deadEnd);
  if (!link || name !== head) return undefined;
  const exported =
    link.name === 'default' || link.name === '*' ? 'default export' : `value named ${link.name}`;
  return {
    reason: `it is imported from "${link.from}", which has no ${exported}`,
    hint: 'Export it there, or fix the import.',
  };
}
