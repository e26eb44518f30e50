import { InputError } from '../../base/errors.js';
import type { SourceFile } from '../code/source-file.js';
import type { Workspace } from '../code/workspace.js';
import { mainApp } from '../planning/old-app.js';
import type { Findings } from '../reading/model.js';
import { readApp } from '../reading/read-app.js';
import { isApiBlock } from '../rewriting/cutting.js';
import { checkLoadOrder } from './load-order.js';
import { checkProblems, checkTable } from './table.js';
import { checkTraces } from './traces.js';
import type { Trial } from './trial.js';

function checkApiBlocks(trial: Trial, after: Workspace): void {
  const blocksIn = ({ comments }: SourceFile): number => comments.filter(isApiBlock).length;
  for (const [file, { source }] of trial.old.findings.modules) {
    if ((after.isGone(file) ? 0 : blocksIn(after.open(file))) >= blocksIn(source)) continue;
    const routes = [...trial.imported].filter((layer) => layer.source === source);
    trial.leave(routes, 'An API block that stands inside its code would be lost');
  }
}

function check(trial: Trial, after: Workspace, entry: string): void {
  checkProblems(trial);
  if (trial.hasFailed) return;
  const origins = checkTable(trial);
  if (trial.hasFailed) return;
  let findings: Findings;
  try {
    findings = readApp(after, entry, () => trial.draft.table);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `The rewritten code would not load: ${error.message.replace(/\.$/, '')}`;
    return trial.leave(trial.imported, reason);
  }
  checkApiBlocks(trial, after);
  if (findings.routers.flatMap(({ layers }) => layers.filter(({ table }) => table)).length > 1)
    trial.leave(
      trial.imported,
      'The code that mounts it builds a second app too, which would get its route',
    );
  if (!trial.hasFailed) checkLoadOrder(trial, findings);
  const app = mainApp(findings);
  if (!app) trial.leave(trial.imported, 'The rewritten code would make no app');
  else if (!trial.hasFailed) checkTraces(trial, app, origins);
}

/**
 * Proves an attempt, and trusts nothing that the planning or the rewriting believed: it takes the real
 * route table of the rewritten sources, reads the rewritten app afresh, and sends every probe through
 * the old and the new. `after` holds the generated files too.
 */
export function isProved(trial: Trial, after: Workspace, entry: string): boolean {
  const { adjustments } = trial.plan;
  const known = adjustments.count;
  check(trial, after, entry);
  if (trial.hasFailed && adjustments.count === known)
    trial.leave(trial.imported, 'It could not be proved that the rewritten app does the same');
  return !trial.hasFailed;
}
