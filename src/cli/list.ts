import type { ScanOptions } from '../config/options.js';
import type { RouteInfo } from '../model/listing.js';
import { answers } from '../model/methods.js';
import { withScan } from '../run/once.js';
import { plural } from '../text/words.js';
import { formatTable } from './route-table.js';
import { exitStatusOf, outColors, print, printOutcome, terminalWidth, toJson } from './terminal.js';

export interface ListFlags {
  json?: boolean;
  method?: string;
  name?: string;
  uri?: string;
  middleware?: string;
}

function keeps({ method, name, uri, middleware }: ListFlags): (route: RouteInfo) => boolean {
  const holds = (text: string | null, part: string | undefined): boolean =>
    part === undefined || (text?.toLowerCase().includes(part.toLowerCase()) ?? false);
  const methods = method?.toUpperCase().split(/[\s,|]+/);
  return (route) =>
    (methods?.some((each) => answers(route.methods, each)) ?? true) &&
    holds(route.name, name) &&
    holds(route.path, uri) &&
    (middleware === undefined ||
      route.middleware.some(
        (label) => label === middleware || label.split(/[:(]/)[0] === middleware,
      ));
}

export async function routeList(options: ScanOptions, flags: ListFlags): Promise<number> {
  const { result } = await withScan(options, () => undefined);
  printOutcome(result);
  if (!result.ok) return exitStatusOf(result);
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
