import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../base/errors.js';
import type { ScanOptions } from '../../config/options.js';
import { describeScan } from '../../run/document/describe-scan.js';
import { documentText } from '../../run/document/document-text.js';
import { withScan } from '../../run/once.js';
import { passes } from '../../run/scanning.js';
import { printable } from '../../text/printable.js';
import { exitStatusOf, print, printOutcome, printProblems } from '../terminal.js';

/** Whatever the config logs goes to stderr, so that stdout holds only the document. */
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
  // Naming an output is what has a scan read the types of results. Only route:file would write it.
  const { result, value } = await withStdoutDiverted(() =>
    withScan({ ...options, openapi: { output: 'openapi.json' } }, (scan, problems) =>
      passes(problems, {}) ? describeScan(scan, problems) : undefined,
    ),
  );
  printOutcome(result);
  if (!result.ok) return exitStatusOf(result);
  const text = await documentText(value!, output);
  if (output === undefined) {
    print(text.trimEnd());
    return 0;
  }
  try {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, text);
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
