import stringWidth from 'string-width';
import type { ScanOptions } from '../config/options.js';
import type { RouteInfo } from '../model/listing.js';
import { answers } from '../model/methods.js';
import { withScan } from '../run/once.js';
import { printable } from '../text/printable.js';
import { plural } from '../text/words.js';
import { exitStatusOf, outColors, print, printOutcome, toJson } from './terminal.js';

export interface ListFlags {
  json?: boolean;
  method?: string;
  name?: string;
  uri?: string;
  middleware?: string;
}

const METHOD_COLORS: Record<string, 'blue' | 'green' | 'red'> = {
  GET: 'blue',
  POST: 'green',
  DELETE: 'red',
};

const COLUMNS: {
  title: string;
  text: (route: RouteInfo) => string;
  paint?: (text: string) => string;
}[] = [
  {
    title: 'METHOD',
    text: ({ methods }) => methods.join('|'),
    paint: (text) =>
      text.replace(/\w+/g, (method) => outColors[METHOD_COLORS[method] ?? 'yellow'](method)),
  },
  { title: 'HOST', text: ({ domain }) => domain ?? '' },
  {
    title: 'PATH',
    text: ({ path }) => path,
    paint: (text) => text.replace(/\{[^}]+\}/g, (parameter) => outColors.cyan(parameter)),
  },
  { title: 'NAME', text: ({ name }) => name ?? '' },
  { title: 'ACTION', text: ({ action }) => action, paint: outColors.dim },
  { title: 'MIDDLEWARE', text: ({ middleware }) => middleware.join(', ') },
  { title: 'ENV', text: ({ env }) => env.join(', ') },
];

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

/** Columns that no route has anything in are left out. */
function formatTable(routes: RouteInfo[]): string[] {
  const columns = COLUMNS.flatMap(({ title, text, paint = String }) => {
    const cells = [title, ...routes.map((route) => printable(text(route)))];
    if (cells.every((cell, row) => row === 0 || cell === '')) return [];
    const widths = cells.map((cell) => stringWidth(cell));
    const width = widths.reduce((a, b) => Math.max(a, b));
    return [
      cells.map(
        (cell, row) =>
          (row === 0 ? outColors.bold(cell) : paint(cell)) + ' '.repeat(width - widths[row]!),
      ),
    ];
  });
  return columns[0]!.map((_, row) =>
    columns
      .map((cells) => cells[row])
      .join('  ')
      .trimEnd(),
  );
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
      formatTable(routes).join('\n'),
      '',
      outColors.dim(routes.length < result.routes.length ? `${routes.length} of ${total}` : total),
    );
  return 0;
}
