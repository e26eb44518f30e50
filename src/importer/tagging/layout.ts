import { groupBy, unique } from '../../base/collections.js';
import { HTTP_METHODS } from '../../model/methods.js';
import { withNamesClosed } from '../../model/path/foreign-syntax.js';
import type { Chain } from '../planning/chains.js';
import { joinPaths } from '../proof/placements.js';
import { keyOf } from '../traits/identity.js';
import type { HandlerLocation } from './handler-locations.js';

/* Decides which tags go into a file's header, and which above each handler. */

export type ChainMiddleware = Chain['middleware'][0] & { chain: Chain };

/** One address of a handler. */
export interface HandlerAddress {
  chain: Chain;
  location: HandlerLocation;
  env: string[];
  priority: number;
}

/** A tag. Its `middleware` is the tag's value where `text` is empty, and else a key after that. */
export interface TagLine {
  text: string;
  middleware: ChainMiddleware[];
}

export interface Layout {
  header: TagLine[];
  handlers: Map<HandlerLocation, TagLine[]>;
}

const keysOf = (uses: readonly ChainMiddleware[]): string =>
  uses.map(({ term }) => keyOf(term.value)).join('\n');
const prefixOf = ({ chain }: HandlerAddress): string => withNamesClosed(joinPaths(chain.prefixes));
const listed = (names: readonly string[]): string =>
  names.length > 1 ? `[${names.join(', ')}]` : names[0]!;

function commonStart(lists: readonly ChainMiddleware[][]): ChainMiddleware[] {
  const [first = []] = lists;
  const differs = (_: ChainMiddleware, index: number): boolean =>
    lists.some((list) => keysOf(list.slice(index, index + 1)) !== keysOf([first[index]!]));
  return first.some(differs) ? first.slice(0, first.findIndex(differs)) : first;
}

function line(text: string, middleware: ChainMiddleware[] = []): TagLine[] {
  return text || middleware.length > 0 ? [{ text, middleware }] : [];
}

function allAlike<T>(items: readonly T[], keyOf: (item: T) => unknown): boolean {
  return unique(items.map(keyOf)).length === 1;
}

/** A handler's address, less what the header says. */
interface Entry {
  served: HandlerAddress;
  middleware: ChainMiddleware[];
  env: string[];
  /** Its mount, where the header does not say that. */
  prefix: string;
}

function handlerTags(entries: Entry[]): TagLine[] {
  const [first] = entries as [Entry];
  const samePrefix = allAlike(entries, ({ prefix }) => prefix);
  const sameEnv = allAlike(entries, ({ env }) => env.join());
  const samePriority = allAlike(entries, ({ served }) => served.priority);
  const shared = commonStart(entries.map(({ middleware }) => middleware));
  const sameMiddleware = entries.every(({ middleware }) => middleware.length === shared.length);
  const routes = entries.flatMap(({ served: { chain, priority }, middleware, env, prefix }) => {
    const { method } = chain.layer;
    const verb = !method
      ? '@any'
      : HTTP_METHODS.includes(method)
        ? `@${method.toLowerCase()}`
        : `@route ${method}`;
    const path = withNamesClosed(joinPaths([chain.path]));
    const words = [
      verb,
      /[\s,'"]/.test(path) ? JSON.stringify(path) : path,
      !samePrefix && prefix && `prefix=${prefix}`,
      !sameEnv && env.length > 0 && `env=${listed(env)}`,
      !samePriority && priority > 0 && `priority=${priority}`,
    ];
    return line(words.filter(Boolean).join(' '), middleware.slice(shared.length));
  });
  // Middleware runs in written order, so what the routes start with stands above them.
  return [
    ...line(samePrefix && first.prefix ? `@prefix ${first.prefix}` : ''),
    ...(sameMiddleware ? [...routes, ...line('', shared)] : [...line('', shared), ...routes]),
    ...line(sameEnv && first.env.length > 0 ? `@env ${first.env.join(', ')}` : ''),
    ...line(samePriority && first.served.priority > 0 ? `@priority ${first.served.priority}` : ''),
  ];
}

/** Without `hasHeader`, as for a file that has routes already, each handler says everything itself. */
export function layOut(all: readonly HandlerAddress[], hasHeader: boolean): Layout {
  const usesOf = ({ chain }: HandlerAddress): ChainMiddleware[] =>
    chain.middleware.map((use) => ({ ...use, chain }));
  const isShared = hasHeader && unique(all.map(({ location }) => location)).length > 1;
  const common = hasHeader ? commonStart(all.map(usesOf)) : [];
  // What a `use` guarded goes into the header even for one handler, so that the next one is guarded too.
  const shared = isShared ? common : common.filter(({ guard }) => guard);
  const env = isShared && allAlike(all, (it) => it.env.join()) ? all[0]!.env : [];
  const entryOf = (served: HandlerAddress, prefix = ''): Entry => ({
    served,
    middleware: usesOf(served).slice(shared.length),
    env: env.length > 0 ? [] : served.env,
    prefix,
  });

  // A router that is mounted twice gives two groups, if they differ in nothing else.
  const mounts = groupBy(all, prefixOf);
  const signature = (routes: HandlerAddress[]): string =>
    routes
      .map((it) => [it.chain.layer.order, it.chain.path, keysOf(usesOf(it)), it.env, it.priority])
      .join('\n');
  // A handler's prefix cannot replace the header's, so a file with other mounts has none there.
  const hasGroups = hasHeader && allAlike([...mounts.values()], signature);
  const groups = [...mounts.keys()].filter((it) => hasGroups && (mounts.size > 1 || it !== '/'));
  const entries = hasGroups
    ? [...mounts.values()][0]!.map((it) => entryOf(it))
    : all.map((it) => entryOf(it, prefixOf(it) === '/' ? '' : prefixOf(it)));
  return {
    header: [
      ...groups.flatMap((prefix) => line(`@group ${prefix}`)),
      ...line('', shared),
      ...line(env.length > 0 ? `@env ${env.join(', ')}` : ''),
    ],
    handlers: new Map(
      [...groupBy(entries, ({ served }) => served.location)].map(([location, own]) => [
        location,
        handlerTags(own),
      ]),
    ),
  };
}
