import { groupBy } from '../../base/collections.js';
import { importRoutes, type ImportOptions } from '../../importer/import-routes.js';
import type { ImportResult } from '../../importer/result.js';
import { printable } from '../../text/printable.js';
import { plural } from '../../text/words.js';
import { exitStatusOf, outColors, print, printOutcome, toJson } from '../terminal.js';

const { bold, dim, green, yellow } = outColors;

function importedLines({ imported }: ImportResult): string[] {
  const widthOf = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));
  const methodWidth = widthOf(imported.map(({ method }) => method));
  return [...groupBy(imported, ({ controller }) => controller)].flatMap(([file, routes]) => {
    const pathWidth = widthOf(routes.map(({ path }) => path));
    const lines = routes.map(({ method, path, handler, middleware, env }) => {
      const steps = middleware.map((step) => `${step} → `).join('');
      const limit = env.length > 0 ? ` (${env.join(', ')})` : '';
      return `  ${method.padEnd(methodWidth)} ${printable(path.padEnd(pathWidth))}  ${dim(printable(steps))}${printable(handler + limit)}`;
    });
    return [bold(printable(file)), ...lines, ''];
  });
}

function leftLines({ left }: ImportResult): string[] {
  const lines = [...groupBy(left, ({ reason }) => reason)].flatMap(([reason, routes]) => [
    ...routes.map(
      ({ method, path, file, line }) =>
        `  ${method} ${printable(path)}  ${dim(printable(`${file}:${line}`))}`,
    ),
    `    ${yellow(printable(reason))}`,
  ]);
  return lines.length > 0 ? [bold('Left hand-written, and working as before'), ...lines, ''] : [];
}

const VERBS = { changed: 'change', added: 'add', removed: 'remove', generated: 'generate' };

function fileLines({ files, copies }: ImportResult): string[] {
  const lines = files.map(
    ({ file, change }) =>
      `  ${dim((copies ? change : VERBS[change]).padEnd(9))} ${printable(file)}`,
  );
  return lines.length > 0 ? [bold('Files'), ...lines, ''] : [];
}

function summaryLines({ imported, left, requests, copies }: ImportResult): string[] {
  const staying =
    left.length > 0
      ? ` ${plural(left.length, 'route')} ${left.length > 1 ? 'stay' : 'stays'} hand-written.`
      : '';
  if (imported.length === 0) return [`There is nothing to import.${staying}`];
  return [
    `${green(`${plural(imported.length, 'route')} ${copies ? 'imported' : 'can be imported'}.`)}${staying}`,
    `In ${plural(requests, 'traced request')}, the same functions run in the same order as before.`,
    'No code was run, and what the functions do is not proved. Run your tests after the import.',
    ...(copies
      ? [
          `Copies of the old files are in ${printable(copies)}.`,
          'After you change a tag, run docroute route:file.',
        ]
      : ['Nothing was written. Run it again with --write to import them.']),
  ];
}

export async function routeImport(options: ImportOptions, asJson: boolean): Promise<number> {
  const result = await importRoutes(options);
  if (asJson) print(toJson(result));
  else {
    if (result.ok) print(...importedLines(result), ...leftLines(result), ...fileLines(result));
    printOutcome(result.ok ? result : { ...result, notes: [] }, 'Nothing was imported.');
    if (result.ok) print(...summaryLines(result));
  }
  return exitStatusOf(result);
}
