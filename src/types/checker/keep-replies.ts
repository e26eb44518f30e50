import { resolve } from 'node:path';
import { groupBy, remember } from '../../base/collections.js';
import { statOf } from '../../base/file-stats.js';
import { requestKey, type TypeRequest } from '../../model/types/request.js';
import { hasUnresolved } from '../../model/types/walk.js';
import { listingAt, statsAt } from '../../scanner/cache/stamp.js';
import type { KnownProgram } from './cached-answers.js';
import type { ReadReply } from './messages.js';
import { foldersToFindIn } from './missing-modules.js';

/** The folder of the package that holds a path, or nothing for the project's own files. */
function homeOf(path: string): string {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? '';
}

/**
 * Adds the checker's replies to what is known of a program, with what they depend on. `requests` are those
 * of all the replies, in order. What has changed since the run `began` may have been read before or after
 * the change, so it is marked as outdated.
 */
export function keepReplies(
  { dependencies, answers, commented }: KnownProgram,
  requests: readonly TypeRequest[],
  replies: readonly ReadReply[],
  began: number,
): void {
  const { files, imports, listings } = dependencies;
  for (const path of Object.keys(imports))
    if (files[path] && files[path].stamp.stats !== statsAt(path))
      files[path] = { ...files[path], stamp: { stats: '' }, content: undefined, hash: 'changing' };
  const isOld = (path: string): boolean => (statOf(path)?.ctimeMs ?? 0) < began;
  const others = replies[0]!.files
    .map((path) => resolve(path))
    .filter((path) => !imports[path])
    .sort();
  const statsOf = (path: string): string =>
    dependencies.others[path] ?? (isOld(path) ? statsAt(path) : 'changing');
  dependencies.others = Object.fromEntries(others.map((path) => [path, statsOf(path)]));
  const used = [...dependencies.used, ...replies.flatMap((reply) => reply.used)];
  const homes = new Set(['', ...used.map((path) => homeOf(resolve(path)))]);
  dependencies.used = [...groupBy(others, homeOf)].flatMap(([home, paths]) =>
    homes.has(home) ? paths : [],
  );

  const given = replies.flatMap((reply) => reply.answers);
  requests.forEach((request, at) =>
    answers.set(requestKey(request), { request, answer: given[at]! }),
  );
  const named = new Set(given.flatMap((answer) => answer.named));
  if ([...given, ...named].some(({ type }) => hasUnresolved(type))) {
    for (const folder of foldersToFindIn(dependencies))
      listings[folder] ??= isOld(folder) ? listingAt(folder) : 'changing';
  }
  for (const [path, lines] of replies.flatMap((reply) => [...reply.commented])) {
    const all = remember(commented, resolve(path), () => new Set());
    for (const line of lines) all.add(line);
  }
}
