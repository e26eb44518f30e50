import type { Meeting } from './recorder.js';
import { METHODS, RunningApp, type Outcome } from './running-app.js';

/* Checks an import from outside. Nothing in this folder uses any code of docroute's. */

/** Each path with each parameter set to a plain value, and to every text that any path has at that depth. */
function urlsFor(paths: string[]): string[] {
  const split = paths.map((path) =>
    path
      .replace(/\{\/(:\w+)\}/g, '/$1?')
      .split('/')
      .filter(Boolean),
  );
  const isText = (segment: string | undefined) => segment !== undefined && !/[:*]/.test(segment);
  const urls = split.flatMap((segments) =>
    segments.reduce(
      (starts, segment, depth) => {
        const others = starts.length > 40 ? [] : split.map((other) => other[depth]).filter(isText);
        const values = isText(segment)
          ? [segment]
          : [
              ...new Set(
                ['7', ...(segment.includes('(') ? ['abc', 'ABC'] : ['7', '7']), ...others].map(
                  (value, at) =>
                    at < 3 ? segment.replace(/:\w+(?:\(.*?\))?\??|\{?\*\w*\}?/g, value) : value,
                ),
              ),
            ];
        return [
          ...starts.flatMap((start) => values.map((value) => `${start}/${value}`)),
          ...(segment.endsWith('?') ? starts : []),
        ];
      },
      [''],
    ),
  );
  const plain = split.map(
    (segments) => `/${segments.join('/').replace(/:\w+(?:\(.*?\))?\??|[{*].*/g, '7')}`,
  );
  const odd = plain
    .flatMap((url) => [`${url}/`, `${url}/none`, url.toUpperCase()])
    .map((url) => url.replace('//', '/'));
  return [...new Set([...urls.map((url) => url || '/'), ...odd])];
}

/** What has to be the same about each function. A guard that never looks at its path may see another. */
function lines({ meetings, isHandled }: Outcome): string[] {
  const handler = isHandled ? meetings.findLast(({ isError }) => !isError) : undefined;
  return meetings.map((meeting) => {
    const { label, code, path, params } = meeting;
    const sees = (pattern: RegExp) => meeting === handler || pattern.test(code);
    return [label, sees(/req\.(?:path|url|baseUrl)/) && path, sees(/req\.params/) && params]
      .filter(Boolean)
      .join(' ');
  });
}

/** Without a route, guards may be spared the request, but only if nothing but a 404 follows them. */
function agree(before: Outcome, after: Outcome, method: string): boolean {
  if (before.isHandled || after.isHandled)
    return before.isHandled === after.isHandled && lines(before).join() === lines(after).join();
  const matters = ({ label, code }: Meeting) =>
    method === 'OPTIONS'
      ? /cors/.test(label)
      : !/404|not.?found/i.test(code) || /next\(\)/.test(code);
  const [old, now] = [before, after].map(({ meetings }) => meetings.filter(matters));
  const labels = (meetings: Meeting[]) => meetings.map(({ label }) => label).join();
  if (method === 'OPTIONS') return labels(now).startsWith(labels(old));
  // A guard that a handler's next() leads to once more has let the request pass already.
  while (now.length > old.length && labels(old).includes(now.at(-1)!.label)) now.pop();
  return (
    labels(old.slice(0, now.length)) === labels(now) &&
    !old.slice(now.length).some(({ label }) => /static|cors/.test(label))
  );
}

export interface Comparison {
  requests: number;
  /** Those that a handler took. */
  handled: number;
  differences: string[];
}

/** Loads the app from two folders on real Express, and compares the way of each request through both. */
export async function compareApps(
  [before, after]: [string, string],
  entry: string,
  version: 4 | 5,
  environments: (string | undefined)[] = ['production'],
): Promise<Comparison> {
  const result: Comparison = { requests: 0, handled: 0, differences: [] };
  const start = (root: string) =>
    Promise.all(environments.map((name) => RunningApp.start(root, entry, version, name)));
  const [olds, news] = [await start(before), await start(after)];
  const urls = urlsFor(olds.flatMap((app) => app.paths()));
  for (const [index, environment] of environments.entries()) {
    const pairs = [new Map<object, object>(), new Map<object, object>()];
    const staysOne = (old: object, now: object) =>
      [
        [old, now],
        [now, old],
      ].every(
        ([key, value], side) =>
          (pairs[side].get(key) ?? pairs[side].set(key, value).get(key)) === value,
      );
    for (const url of urls) {
      for (const method of METHODS) {
        const [was, is] = [
          await olds[index].send(method, url),
          await news[index].send(method, url),
        ];
        const [oldParts, newParts] = [was, is].map(({ meetings }) =>
          meetings.flatMap(({ instances }) => instances),
        );
        const isSame = agree(was, is, method);
        result.requests++;
        if (was.isHandled) result.handled++;
        if (
          isSame &&
          (!was.isHandled || oldParts.every((part, at) => staysOne(part, newParts[at])))
        )
          continue;
        const shown = [was, is].map((outcome) => lines(outcome).join('\n    '));
        result.differences.push(
          `${method} ${url} in ${environment}${isSame ? ': another instance' : ''}\n  was ${shown[0]}\n  is  ${shown[1]}`,
        );
      }
    }
  }
  return result;
}
