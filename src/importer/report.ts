import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy, unique } from '../base/collections.js';
import type { Home } from '../config/settings.js';
import type { Problems } from '../model/problem.js';
import { fromCwd } from '../run/report.js';
import type { Attempt } from './attempts.js';
import type { SourceNode } from './code/source-file.js';
import { environmentNames } from './planning/environments.js';
import { excerptOf, labelOf, placeOf, type OldApp } from './planning/old-app.js';
import type { Plan } from './planning/plan.js';
import { isGuard } from './proof/compare.js';
import { joinPaths, type Placement } from './proof/placements.js';
import type { ExpressLayer } from './reading/model.js';
import type { ImportResult, OldRoute } from './result.js';

function oldRoute({ layer, prefixes, path }: Placement, home: Home): OldRoute {
  const place = placeOf(layer);
  return {
    method: layer.method ?? 'ALL',
    path: joinPaths([...prefixes, path]),
    ...place,
    file: fromCwd(home, place.file),
  };
}

/** Every hand-written route that is not imported, also where it was never a candidate. */
export function leftRoutes(
  old: OldApp,
  left: ReadonlyMap<ExpressLayer, string>,
  attempt: Attempt | undefined,
  home: Home,
): ImportResult['left'] {
  const placed = new Set(old.placements.map(({ layer }) => layer));
  const unplaced = old.findings.routers
    .flatMap(({ layers }) => layers.filter((layer) => !placed.has(layer)))
    .flatMap((layer) => layer.paths.map((path) => ({ layer, mounts: [], prefixes: [], path })));
  return [...old.placements, ...unplaced].flatMap((placement) => {
    const { layer } = placement;
    if (layer.kind !== 'route' || attempt?.plan.removal.layers.has(layer)) return [];
    const reason = !placed.has(layer)
      ? 'Its router is not mounted on the app in a way that can be followed'
      : isGuard(layer)
        ? 'It may pass requests on, so it is middleware for what follows it'
        : left.get(layer)!;
    return { ...oldRoute(placement, home), reason: `${reason}.` };
  });
}

export function importedRoutes(
  { rewritten }: Attempt,
  old: OldApp,
  home: Home,
): ImportResult['imported'] {
  const codeOf = ({ source, node }: SourceNode): string => source.textOf(node).replace(/\s+/g, ' ');
  return rewritten.handlers.map(({ chain, file, name }) => ({
    ...oldRoute(chain, home),
    controller: fromCwd(home, file),
    handler: name || 'default',
    middleware: chain.middleware.map(({ term }) => (term.form ? codeOf(term) : excerptOf(term))),
    env: environmentNames(chain, old.environments),
  }));
}

export function changedFiles({ changes, draft }: Attempt, home: Home): ImportResult['files'] {
  const own = [...changes].map(([file, { bytes }]) => {
    const change = !bytes ? 'removed' : existsSync(join(home.root, file)) ? 'changed' : 'added';
    return { file, change } as const;
  });
  const generated = [...draft.generated.keys()].map((file) => ({
    file,
    change: 'generated' as const,
  }));
  return [own, generated].flatMap((files) =>
    files
      .map((it) => ({ ...it, file: fromCwd(home, it.file) }))
      .sort((a, b) => (a.file < b.file ? -1 : 1)),
  );
}

/** A `use` guarded whatever was added behind it, which a tag does only in its own file. */
function noteGuards({ removal }: Plan, problems: Problems): void {
  const guards = [...removal.layers].filter(isGuard);
  for (const [text, [first]] of groupBy(guards, ({ items }) => excerptOf(items.at(-1)!)))
    problems.note(
      'import-guard',
      placeOf(first!),
      `${text} becomes a tag. A request that has no route now goes on to the 404, and a new route does not get it unless its file's header has it.`,
      'If it is a guard, list it under "requireGuard" in the config, and a route without it is an error.',
    );
}

/** Tells of each priority, and of each way in which the app differs afterwards. */
export function noteConsequences({ plan }: Attempt, old: OldApp, problems: Problems): void {
  const { adjustments } = plan;
  const priorityOf = adjustments.priorities();
  const labelFor = (layer: ExpressLayer): string => labelOf(old.routes.get(layer)![0]!);
  for (const layer of plan.removal.layers) {
    const place = placeOf(layer);
    const priority = priorityOf(layer);
    if (priority > 0) {
      const rivals = [...adjustments.beats.get(layer)!].filter((it) => plan.removal.layers.has(it));
      problems.note(
        'import-priority',
        place,
        `${labelFor(layer)} gets @priority ${priority}, since it stands before ${unique(rivals.map(labelFor)).join(' and ')}, which would otherwise win.`,
        'Remove the tag if the more specific route should answer.',
      );
    }
    if (layer.kind === 'route' && !layer.method && !isGuard(layer))
      problems.note(
        'import-all',
        place,
        `${labelFor(layer)} becomes @any, which leaves out rare methods such as TRACE and PROPFIND.`,
        'The option "anyMethods" says what @any stands for.',
      );
  }
  const moved = unique(plan.chains.map(({ layer }) => layer)).length;
  if (moved * 2 < old.routes.size)
    problems.note(
      'import-few',
      undefined,
      'This import is not advised: most routes stay hand-written, so the app would have two ways of routing.',
      'Mend the reasons that are listed, and run it again.',
    );
  noteGuards(plan, problems);
  if (moved < old.routes.size)
    problems.note(
      'import-options',
      undefined,
      'Where generated and hand-written routes fit one path, OPTIONS may get another Allow header.',
    );
  for (const { source, node } of old.findings.unfollowed)
    problems.note(
      'import-unread',
      source.placeOf(node),
      'What this loads is only known at run time, so any routes in it stay as they are.',
    );
}
