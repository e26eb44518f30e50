import type { FileChange } from './code/workspace.js';
import { isProved } from './judging/judge.js';
import { Trial } from './judging/trial.js';
import { Refusal } from './planning/old-app.js';
import { Planner, type Plan } from './planning/plan.js';
import { removalFor } from './planning/removal.js';
import { draftTable, type DraftTable } from './project/draft-table.js';
import type { AppProject } from './project/app-project.js';
import type { ExpressLayer } from './reading/model.js';
import { Rewriter, type Rewritten } from './rewrite.js';

/** An import that has been proved. */
export interface Attempt {
  plan: Plan;
  rewritten: Rewritten;
  draft: DraftTable;
  /** To the sources and the config. The generated files are in `draft`. */
  changes: Map<string, FileChange>;
}

/** Plans, rewrites and proves until an attempt holds, or no route is left to try. */
export function findImport(appProject: AppProject): {
  attempt?: Attempt;
  left: Map<ExpressLayer, string>;
} {
  const { old, workspace, project, entry } = appProject;
  const planner = new Planner(old);
  for (let selection = planner.best(); selection; selection = planner.best()) {
    const { adjustments, chains } = selection;
    try {
      const plan = { ...selection, removal: removalFor(chains, old) };
      const rewritten = new Rewriter(plan, appProject).rewrite();
      const { settings, config } = appProject.configured(rewritten, [...adjustments.ignoreTags]);
      const draft = draftTable(settings, project, workspace.after(rewritten.changes));
      const after = workspace.after(new Map([...rewritten.changes, ...draft.generated]));
      if (!isProved(new Trial(old, plan, rewritten, draft), after, entry)) continue;
      const changes = new Map([...rewritten.changes, ...(config ? [config] : [])]);
      return { attempt: { plan, rewritten, draft, changes }, left: planner.reasons(selection) };
    } catch (error) {
      if (!(error instanceof Refusal && error.routes?.length)) throw error;
      adjustments.leave(error.routes, error.message);
    }
  }
  return { left: planner.reasons() };
}
