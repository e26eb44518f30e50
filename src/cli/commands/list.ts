import { unique } from '../../base/collections.js';
import { adviceOf } from '../../base/errors.js';
import type { ScanOptions } from '../../config/options.js';
import { guardLabels, listedGuards, type RouteInfo } from '../../model/listing.js';
import { answers } from '../../model/methods.js';
import { withScan } from '../../run/once.js';
import { suggest } from '../../text/suggest.js';
import { plural } from '../../text/words.js';
import { formatTable } from '../route-table.js';
import {
  exitStatusOf,
  outColors,
  print,
  printOutcome,
  printProblems,
  terminalWidth,
  toJson,
} from '../terminal.js';

export interface ListFlags {
  json?: boolean;
  method?: string;
  name?: string;
  uri?: string;
  middleware?: string;
  withoutMiddleware?: string[];
}

function guardNames(route: RouteInfo): string[] {
  return listedGuards(route).map(({ name }) => name.split(/[:(]/)[0]!);
}

/** `name` may have arguments, as route:list shows them. */
function runs(route: RouteInfo, name: string): boolean {
  return guardNames(route).includes(name) || guardLabels(route).includes(name);
}

/** A misspelt guard would make every route look open. */
function noteUnused(names: string[], routes: RouteInfo[]): void {
  const known = unique(routes.flatMap(guardNames));
  printProblems(
    names
      .filter((name) => !routes.some((route) => runs(route, name)))
      .map((name) => ({
        code: 'unknown-middleware',
        severity: 'note',
        message: `No route runs "${name}".`,
        ...adviceOf(known.length > 0 ? suggest(name, known) : undefined),
      })),
  );
}

function keeps({
  method,
  name,
  uri,
  middleware,
  withoutMiddleware = [],
}: ListFlags): (route: RouteInfo) => boolean {
  const holds = (text: string | null, part: string | undefined): boolean =>
    part === undefined || (text?.toLowerCase().includes(part.toLowerCase()) ?? false);
  const methods = method?.toUpperCase().split(/[\s,|]+/);
  return (route) =>
    (methods?.some((each) => answers(route.methods, each)) ?? true) &&
    holds(route.name, name) &&
    holds(route.path, uri) &&
    (middleware === undefined || runs(route, middleware)) &&
    !withoutMiddleware.some((guard) => runs(route, guard));
}

export async function routeList(options: ScanOptions, flags: ListFlags): Promise<number> {
  const { result } = await withScan(options, () => undefined);
  printOutcome(result);
  if (!result.ok) return exitStatusOf(result);
  noteUnused(flags.withoutMiddleware ?? [], result.routes);
  const routes = result.routes.filter(keeps(flags));
  const total = plural(result.routes.length, 'route');
  if (flags.json) print(toJson(routes));
  else if (routes.length === 0)
    print(result.routes.length === 0 ? 'No routes.' : `None of the ${total} passes the filters.`);
  else
    print(
      formatTable(routes, terminalWidth()).join('\n'),
      '',
      outColors.dim(routes.length < result.routes.length ? `${routes.length} of ${total}` : total),
    );
  return 0;
}
