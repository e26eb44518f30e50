import { groupBy } from '../../base/collections.js';
import { contains } from '../../scanner/parsing/ast/tree.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import { excerptOf, placeText } from '../planning/old-app.js';
import type { ExpressLayer, Findings } from '../reading/model.js';
import { loadedBy } from '../reading/outside-uses.js';
import { startUpOf, type Step } from '../traits/start-up.js';
import type { Trial } from './trial.js';

/** Whether a step that ran after another may do something else if it runs first. */
function dependOnOrder(first: Step, second: Step): boolean {
  const feeds = (a: Step, b: Step): boolean => [...b.reads].some((name) => a.writes.has(name));
  const isSetUp = first.setsUp !== undefined && second.packages.includes(first.setsUp);
  return isSetUp || feeds(first, second) || feeds(second, first);
}

/**
 * Checks that the code which runs at load still runs, and that none of it has moved past other code
 * that it may depend on. A file that is loaded too late or not at all first gets an import of its own.
 */
export function checkLoadOrder(trial: Trial, now: Findings): void {
  const { findings } = trial.old;
  const { chains, adjustments } = trial.plan;
  const entry = trial.old.app.source;
  const [before, after] = [startUpOf(findings), startUpOf(now)];
  const twins = groupBy(after, ({ key }) => key);
  const isLost = new Set<Step>();
  const order = before.map((step) => {
    const twin = twins.get(step.key)?.shift();
    if (!twin) isLost.add(step);
    // The calls in a statement that is gone are in tags now, and `registerRoutes` makes them.
    return { step, at: after.indexOf(twin ?? after.find(({ registers }) => registers)!) };
  });

  const routing = new Set(findings.routers.flatMap(({ layers }) => layers.map((it) => it.source)));
  const load = ({ source }: Step): boolean => {
    if (routing.has(source) || adjustments.alsoLoads.has(source.file)) return false;
    adjustments.alsoLoads.add(source.file);
    return (trial.hasFailed = true);
  };
  const routesNeeding = ({ source, node }: Step): ExpressLayer[] => {
    const needs = (it: SourceNode): boolean =>
      it.source === entry
        ? source === entry && contains(node, it.node)
        : loadedBy(it.source.file, findings).has(source.file);
    return chains
      .filter(({ layer, middleware }) => needs(layer) || middleware.some(({ term }) => needs(term)))
      .map(({ layer }) => layer);
  };
  const leave = (steps: Step[], reason: string): void =>
    trial.leave(steps.map(routesNeeding).find(({ length }) => length) ?? trial.imported, reason);
  const named = (step: Step): string => `${excerptOf(step)} at ${placeText(step)}`;

  // Set-up that the entry loads, such as that of Passport, must not come to depend on some tag.
  const isOnlyForTags = ({ file }: SourceFile): boolean =>
    !trial.rewritten.handlers.some((it) => it.file === file) &&
    findings.loads.some((it) => it.file === file && it.source === entry) &&
    !now.loads.some((it) => it.file === file && it.source.file === entry.file);
  for (const step of before.filter(({ acts }) => acts)) {
    if ((isLost.has(step) || isOnlyForTags(step.source)) && load(step)) continue;
    if (isLost.has(step) && !trial.hasFailed) leave([step], `${named(step)} would no longer run`);
  }
  if (trial.hasFailed) return;

  const steps = order.filter(({ step }) => !isLost.has(step) || routing.has(step.source));
  for (const [index, { step: first, at }] of steps.entries()) {
    const { step: second } =
      steps.find((it, later) => later > index && it.at < at && dependOnOrder(first, it.step)) ?? {};
    if (!second) continue;
    if (load(first)) return;
    return leave(
      isLost.has(first) ? [first, second] : [second, first],
      `${named(second)} would run before ${named(first)}, and not after it. Move the set-up into a file that the app loads first`,
    );
  }
}
