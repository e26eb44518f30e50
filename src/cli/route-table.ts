import stringWidth from 'string-width';
import { guardLabels, type RouteInfo } from '../model/listing.js';
import { printable } from '../text/printable.js';
import { outColors } from './terminal.js';

type Paint = (text: string) => string;

const METHOD_COLORS: Record<string, 'blue' | 'green' | 'red'> = {
  GET: 'blue',
  POST: 'green',
  DELETE: 'red',
};
const paintMethods: Paint = (text) =>
  text.replace(/[\w-]+/g, (method) => outColors[METHOD_COLORS[method] ?? 'yellow'](method));
const paintPath: Paint = (text) => text.replace(/\{[^}]+\}/g, (name) => outColors.cyan(name));

const COLUMNS: { title: string; text: (route: RouteInfo) => string; paint?: Paint }[] = [
  { title: 'METHOD', text: ({ methods }) => methods.join('|'), paint: paintMethods },
  { title: 'HOST', text: ({ domain }) => domain ?? '' },
  { title: 'PATH', text: ({ path }) => path, paint: paintPath },
  { title: 'NAME', text: ({ name }) => name ?? '' },
  { title: 'ACTION', text: ({ action }) => action, paint: outColors.dim },
  { title: 'MIDDLEWARE', text: (route) => guardLabels(route).join(', ') },
  { title: 'ENV', text: ({ env }) => env.join(', ') },
];

const GAP = 2;

const widest = (widths: number[]): number => widths.reduce((a, b) => Math.max(a, b), 0);

/** One line a route; undefined where that takes more than `room`. Columns that no route fills are left out. */
function wideTable(routes: RouteInfo[], room: number): string[] | undefined {
  const columns = COLUMNS.flatMap(({ title, text, paint = String }) => {
    const cells = [title, ...routes.map((route) => printable(text(route)))];
    if (cells.every((cell, row) => row === 0 || cell === '')) return [];
    const widths = cells.map((cell) => stringWidth(cell));
    return { cells, widths, width: widest(widths), paint };
  });
  if (columns.reduce((sum, { width }) => sum + GAP + width, -GAP) > room) return undefined;
  return columns[0]!.cells.map((_, row) =>
    columns
      .map(({ cells, widths, width, paint }) => {
        const painted = (row === 0 ? outColors.bold : paint)(cells[row]!);
        return painted + ' '.repeat(width - widths[row]!);
      })
      .join(' '.repeat(GAP))
      .trimEnd(),
  );
}

/** Text that is never cut, and the column at which it should start. */
interface Piece {
  text: string;
  column: number;
  gap?: number;
  paint?: Paint;
}

/** Puts each piece at its column or after the piece before it, and on a new line where there is no room. */
function flow(pieces: Piece[], room: number): string[] {
  const lines = [''];
  let cursor = 0;
  for (const { text: raw, column, gap = GAP, paint = String } of pieces) {
    const text = printable(raw);
    const width = stringWidth(text);
    let start = Math.max(column, cursor === 0 ? 0 : cursor + gap);
    if (start + width > room) {
      if (cursor > 0) lines.push('');
      [start, cursor] = [Math.max(Math.min(column, GAP), Math.min(column, room - width)), 0];
    }
    lines.push(lines.pop()! + ' '.repeat(start - cursor) + paint(text));
    cursor = start + width;
  }
  return lines;
}

/** A line for what a request meets, and a dim one for where the route comes from. */
function narrowTable(routes: RouteInfo[], room: number): string[] {
  const pathOf = ({ domain, path }: RouteInfo): string => (domain ?? '') + path;
  // A few long values do not push a whole column aside.
  const columnAfter = (start: number, texts: string[], most: number): number =>
    start + GAP + widest(texts.map((text) => stringWidth(text)).filter((width) => width <= most));
  const paths = columnAfter(0, ['METHOD', ...routes.map(({ methods }) => methods.join('|'))], 9);
  const guards = columnAfter(paths, ['PATH', ...routes.map(pathOf)], room * 0.7 - paths);

  const titles = { METHOD: 0, PATH: paths, MIDDLEWARE: guards };
  const heading = Object.entries(titles)
    .slice(0, routes.some((route) => guardLabels(route).length > 0) ? 3 : 2)
    .map(([text, column]) => ({ text, column, paint: outColors.bold }));
  const rows = routes.flatMap((route) => {
    const { methods, action, name, env } = route;
    const middleware = guardLabels(route);
    const first: Piece[] = [
      { text: methods.join('|'), column: 0, paint: paintMethods },
      { text: pathOf(route), column: paths, paint: paintPath },
      ...middleware.map((label, index) => ({
        text: index < middleware.length - 1 ? `${label},` : label,
        column: guards,
        gap: index > 0 ? 1 : GAP,
      })),
    ];
    const second = [action, name && `name: ${name}`, env.length > 0 && `env: ${env.join(', ')}`]
      .filter((text) => typeof text === 'string')
      .map((text) => ({ text, column: paths + GAP, paint: outColors.dim }));
    return [...flow(first, room), ...flow(second, room)];
  });
  return [...flow(heading, room), ...rows];
}

/** The lines of a table that fits `room` cells. Only a value that is wider than that by itself sticks out. */
export function formatTable(routes: RouteInfo[], room: number): string[] {
  return wideTable(routes, room) ?? narrowTable(routes, room);
}
