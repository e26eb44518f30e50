import type { GenerateOptions } from '../../config/options.js';
import { generateOnce } from '../../run/once.js';
import { printable } from '../../text/printable.js';
import { plural } from '../../text/words.js';
import { annotationOf } from '../annotations.js';
import { optimizeLightly } from '../optimizer.js';
import { printSaved, printWritten } from '../summary.js';
import { exitStatusOf, printOutcome, printProblems, progressLine } from '../terminal.js';

export async function routeFile(options: GenerateOptions): Promise<number> {
  let undo: (() => void) | undefined;
  const show = progressLine();
  const result = await generateOnce(options, (stage, done, total) => {
    // A run that stops early, or is still at its first file, is better off with V8's own flags.
    if (stage === 'Routing') undo ??= optimizeLightly(total);
    show?.(stage, done, total);
  });
  undo?.();
  printSaved(result);
  if (result.stale.length > 0) {
    printProblems([...result.notes, ...result.problems]);
    const stale = {
      code: 'stale',
      severity: 'error',
      message: 'This file is out of date.',
      hint: 'Run docroute route:file, and commit the result.',
    } as const;
    const lines = result.stale
      .map((file) => `  ${printable(file)}\n${annotationOf({ ...stale, file })}`)
      .join('');
    process.stderr.write(
      `${plural(result.stale.length, 'file')} out of date:\n${lines}Run docroute route:file, without --check, to update the output.\n`,
    );
    return 1;
  }
  printOutcome(result, 'Nothing was written.');
  if (result.ok) printWritten(result);
  return exitStatusOf(result);
}
