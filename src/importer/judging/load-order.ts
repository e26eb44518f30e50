import { contains } from '../../scanner/parsing/ast/tree.js';
import { excerptOf, placeText } from '../planning/old-app.js';
import type { Findings } from '../reading/model.js';
import { loadedBy } from '../reading/outside-uses.js';
import { startUpOf, type Step } from '../traits/start-up.js';
import type { Trial } from './trial.js';

/** Whether it may matter which of two steps runs first. A call of a package matters only to that package. */
function conflict(act: Step, other: Step): boolean {
  if (!act.acts) return false;
  return act.package ? other.packages.has(act.package) : other.acts || other.readsState;
}

/** Where a step of the old start-up stands in the new, or -1. Calls that become tags are made by `registerRoutes`. */
function newIndexOf(step: Step, steps: Step[], trial: Trial): number {
  const same = steps.findIndex(({ key }) => key === step.key);
  if (same >= 0 || !step.readsState) return same;
  const calls = trial.plan.chains
    .flatMap(({ middleware, handler }) => [handler, ...middleware.map(({ term }) => term)])
    .filter(
      ({ source, node, form }) => source === step.source && form && contains(step.node, node),
    );
  return calls.length > 0 ? steps.findIndex(({ registers }) => registers) : -1;
}

/**
 * Checks that the code which runs at load still runs, and that none of it has moved past other code
 * that it may depend on. A file that is loaded too late or not at all first gets an import of its own.
 */
export function checkLoadOrder(trial: Trial, now: Findings): void {
  const { findings } = trial.old;
  const { alsoLoads } = trial.plan.adjustments;
  const [before, after] = [startUpOf(findings), startUpOf(now)];
  const at = new Map(before.map((step) => [step, newIndexOf(step, after, trial)]));
  const controllers = new Set(trial.rewritten.handlers.map(({ file }) => file));
  const routing = new Set(findings.routers.flatMap(({ layers }) => layers.map((it) => it.source)));
  const load = ({ source }: Step): boolean => {
    if (routing.has(source) || alsoLoads.has(source.file)) return false;
    alsoLoads.add(source.file);
    return (trial.hasFailed = true);
  };
  const leave = (steps: Step[], reason: string): void => {
    const { chains } = trial.plan;
    const culprits = steps.map(({ source, node }) =>
      chains.filter(({ layer, middleware }) =>
        [layer, ...middleware.map(({ term }) => term)].some((it) =>
          it.source === source
            ? contains(node, it.node) || it.source !== trial.old.app.source
            : it.source !== trial.old.app.source &&
              loadedBy(it.source.file, findings).has(source.file),
        ),
      ),
    );
    const found = culprits.find(({ length }) => length > 0) ?? chains;
    trial.leave(
      found.map(({ layer }) => layer),
      reason,
    );
  };
  const named = (step: Step): string => `${excerptOf(step)} at ${placeText(step)}`;

  // Set-up, such as that of Passport, must not depend on whether some tag names its file.
  const isOnlyForTags = (file: string): boolean =>
    !controllers.has(file) &&
    findings.loads.some((it) => it.file === file && it.source === trial.old.app.source) &&
    !now.loads.some((it) => it.file === file && now.modules.has(it.source.file));
  for (const step of before.filter(({ acts, isModel }) => acts || isModel)) {
    const isLost = at.get(step)! < 0;
    if ((isLost || isOnlyForTags(step.source.file)) && load(step)) continue;
    if (isLost && !trial.hasFailed) leave([step], `${named(step)} would no longer run`);
  }
  if (trial.hasFailed) return;

  const kept = before.filter((step) => at.get(step)! >= 0);
  for (const [index, first] of kept.entries())
    for (const second of kept.slice(index + 1)) {
      const isSwapped = at.get(second)! < at.get(first)!;
      if (!isSwapped || !(conflict(first, second) || conflict(second, first))) continue;
      if (load(first)) return;
      return leave(
        conflict(first, second) ? [second, first] : [first, second],
        `${named(second)} would run before ${named(first)}, and not after it. Move the set-up into a file that the app loads first`,
      );
    }
}
