import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../base/errors.js';
import type { ScanOptions } from '../config/options.js';
import { withScan } from '../run/once.js';
import { describeScan } from '../run/openapi.js';
import { passes } from '../run/scanning.js';
import { printable } from '../text/printable.js';
import { exitStatusOf, print, printOutcome, printProblems, toJson } from './terminal.js';

/** Whatever a schema's module logs goes to stderr, so that stdout holds only the document. */
async function withStdoutDiverted<T>(work: () => Promise<T>): Promise<T> {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}

export async function routeOpenApi(
  options: ScanOptions,
  output: string | undefined,
): Promise<number> {
  const { result, value } = await withStdoutDiverted(() =>
    withScan(options, (scan, problems) =>
      passes(problems, {}) ? describeScan(scan, problems) : undefined,
    ),
  );
  printOutcome(result);
  if (!result.ok) return exitStatusOf(result);
  if (output === undefined) {
    print(toJson(value));
    return 0;
  }
  try {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, `${toJson(value)}\n`);
  } catch (error) {
    printProblems([
      {
        code: 'write-failed',
        severity: 'error',
        message: `${output} could not be written: ${messageOf(error)}.`,
        hint: 'Choose another --output.',
      },
    ]);
    return 1;
  }
  print(printable(`Wrote ${output}`));
  return 0;
}
