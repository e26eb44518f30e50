import { groupBy, unique } from '../base/collections.js';
import { routesByName } from '../model/listing.js';
import { shorterPaths, widerPath } from '../model/path/forms.js';
import { isNativeLiteral, shapeOf, type Segment } from '../model/path/segments.js';
import type { Route } from '../model/route.js';
import type { Reach } from '../model/table.js';

/*
 * In a reach, a path is its steps with a slash after each. A step is text in lower case, `*` for any one
 * segment, or `**` for all that may follow. Methods, hosts and patterns are left out, so two routes may
 * seem to meet that do not. That only costs time.
 */
const [ANY, REST] = ['*/', '**/'];

/** Paths that start with parameters can multiply the work. Past this much for each path, files are tied unseen. */
const STEPS_PER_PATH = 64;

/** Text that a router gets as a parameter competes with other such text there. */
function stepOf(segment: Segment): string {
  if (segment.kind === 'rest') return REST;
  return isNativeLiteral(segment) ? `${segment.text.toLowerCase()}/` : ANY;
}

function pathOf(segments: readonly Segment[]): string {
  let path = '';
  for (const segment of segments) path += stepOf(segment);
  return path;
}

/**
 * `route()` tries the paths of one name in match order, in which text stands by its first use in any
 * file. So from where they part, those paths reach all that starts as they do.
 */
function forksOf(namesakes: readonly Route[]): string[] {
  const paths = namesakes.map(({ segments }) => segments.map(shapeOf));
  const longest = paths.reduce((a, b) => (b.length > a.length ? b : a));
  const fork = longest.findIndex((step, at) => paths.some((other) => other[at] !== step));
  if (fork < 0) return [];
  return namesakes.map(({ segments }) => `${pathOf(segments.slice(0, fork + 1))}${REST}`);
}

export function reachOf(routes: readonly Route[]): Reach {
  const paths: string[] = [];
  const fallbacks: string[] = [];
  for (const route of routes) {
    for (const segments of shorterPaths(route.segments))
      (route.fallback ? fallbacks : paths).push(pathOf(widerPath(segments) ?? segments));
  }
  const byName = routesByName(routes);
  for (const namesakes of byName.values()) paths.push(...forksOf(namesakes));
  return { paths: unique(paths), fallbacks, names: [...byName.keys()] };
}

/** A path on its way through the tree of all paths. */
interface Walker {
  owner: number;
  /** The steps that it has yet to take. */
  path: string;
}

/** Calls `tie` with each set of paths that one request could reach. */
function findMeetings(all: Walker[], tie: (walkers: readonly Walker[]) => void): void {
  let budget = all.length * STEPS_PER_PATH;
  const pending = [all];
  for (let walkers = pending.pop(); walkers; walkers = pending.pop()) {
    const byStep = groupBy(walkers, ({ path }) => path.slice(0, path.indexOf('/') + 1));
    const anys = byStep.get(ANY) ?? [];
    budget -= walkers.length + anys.length * (byStep.size - 1);
    if (byStep.has(REST) || budget < 0) {
      tie(walkers);
      continue;
    }
    for (const [step, own] of byStep) {
      const together = step === '' || step === ANY || anys.length === 0 ? own : own.concat(anys);
      if (together.every(({ owner }) => owner === own[0]!.owner)) continue;
      if (step === '') tie(together);
      else pending.push(together.map(stepped));
    }
  }
}

function stepped({ owner, path }: Walker): Walker {
  return { owner, path: path.slice(path.indexOf('/') + 1) };
}

/** Groups and their members keep the order given. `pathFor` gives the path by which a fallback meets others. */
function groupsOf<File extends { reach: Reach }>(
  files: readonly File[],
  pathFor: (fallback: string) => string,
): File[][] {
  const leaders = files.map((_, index) => index);
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]!]!;
    return index;
  };
  const tie = (a: number, b: number): void => void (leaders[leaderOf(a)] = leaderOf(b));

  const walkers: Walker[] = [];
  const named = new Map<string, number>();
  files.forEach(({ reach }, owner) => {
    for (const path of reach.paths) walkers.push({ owner, path });
    for (const path of reach.fallbacks) walkers.push({ owner, path: pathFor(path) });
    for (const name of reach.names) {
      tie(owner, named.get(name) ?? owner);
      named.set(name, owner);
    }
  });
  findMeetings(walkers, (met) => met.forEach(({ owner }) => tie(owner, met[0]!.owner)));
  const groups = groupBy(files.keys(), leaderOf);
  return Array.from(groups.values(), (members) => members.map((index) => files[index]!));
}

/** Files that are ordered and checked together, and the groups that only their fallbacks meet. */
export interface Group<File> {
  files: File[];
  hosted: File[][];
}

/**
 * Groups files so that routes of different groups share no name and no request. A fallback would tie all
 * files under it together. But it comes after all other routes, whose order it cannot change, so those
 * files are hosted, unless a catch-all of theirs could hide it.
 */
export function islandsOf<File extends { reach: Reach }>(files: readonly File[]): Group<File>[] {
  const hasFallback = ({ reach }: File): boolean => reach.fallbacks.length > 0;
  return groupsOf(files, (path) => path).map((all) => {
    if (all.length === 1 || !all.some(hasFallback)) return { files: all, hosted: [] };
    const parts = groupsOf(all, (path) => path.replace(REST, ''));
    const hosts = new Set(parts.filter((part) => part.some(hasFallback)).flat());
    return {
      files: all.filter((file) => hosts.has(file)),
      hosted: parts.filter(([first]) => !hosts.has(first!)),
    };
  });
}
