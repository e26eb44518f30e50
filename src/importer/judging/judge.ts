import { InputError } from '../../base/errors.js';
import type { Workspace } from '../code/workspace.js';
import { mainApp } from '../planning/old-app.js';
import type { Findings } from '../reading/model.js';
import { readApp } from '../reading/read-app.js';
import { checkFiles } from './files.js';
import { checkProblems, checkTable } from './table.js';
import { checkTraces } from './traces.js';
import type { Trial } from './trial.js';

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
  checkFiles(trial, findings, after);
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
