import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../base/collections.js';
import type { Home } from '../config/settings.js';
import type { Problems } from '../model/problem.js';
import { fromCwd } from '../run/report.js';
import type { Attempt } from './attempts.js';
import type { SourceNode } from './code/source-file.js';
import { environmentNames } from './planning/environments.js';
import { excerptOf, labelOf, placeOf, type OldApp } from './planning/old-app.js';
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

/** Tells of each priority, and of each way in which the app differs afterwards. */
export function noteConsequences(
  { plan, rewritten }: Attempt,
  old: OldApp,
  problems: Problems,
): void {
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
    if (isGuard(layer))
      problems.note(
        'import-guard',
        place,
        `${excerptOf(layer.items.at(-1)!)} becomes a tag on the routes behind it, so it no longer sees requests that have no route.`,
        'Such a request now goes on to the 404.',
      );
    else if (layer.kind === 'route' && !layer.method)
      problems.note(
        'import-all',
        place,
        `${labelFor(layer)} becomes @any, which leaves out rare methods such as TRACE and PROPFIND.`,
        'The option "anyMethods" says what @any stands for.',
      );
  }
  for (const { source, node } of rewritten.emptyRouters)
    problems.note(
      'import-empty',
      source.placeOf(node),
      'This router has no routes left, but other code refers to it.',
      'Remove it by hand.',
    );
  for (const file of rewritten.keptForDocs)
    problems.note(
      'import-docs',
      { file },
      'Its router goes, and the file stays for its API blocks, where their reader looks for them.',
    );
  for (const { source, node } of old.findings.unfollowed)
    problems.note(
      'import-unread',
      source.placeOf(node),
      'What this loads is only known at run time, so any routes in it stay as they are.',
    );
}
