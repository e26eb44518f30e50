import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { unique } from '../base/collections.js';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { detectStyle, detectTarget } from '../config/detect.js';
import { Project } from '../config/project.js';
import type { Settings } from '../config/settings.js';
import { generatedIn } from '../emit/disk/survey.js';
import type { Output } from '../emit/render.js';
import { Problems, type Note } from '../model/problem.js';
import { SourceCache } from '../scanner/cache/source-cache.js';
import { isCurrent, type Stamp } from '../scanner/cache/stamp.js';
import { readStored, store } from '../scanner/cache/store.js';
import type { Asked, ProjectSources } from '../scanner/sources.js';
import { digest } from '../text/hash.js';
import { editedFiles, takeFootprint, type Footprint } from '../types/checker/footprint.js';
import { servedFiles } from './generating.js';
import { programScopes } from './program-scopes.js';
import { cachePath, openSources, type Scan } from './scanning.js';
import { buildId } from './version.js';

/**
 * A record of all that a clean run read and wrote. While it all still stands, a new run would change
 * nothing, and can say so without building the table.
 */
export interface Receipt {
  routes: number;
  notes: Note[];
  /** The generated files, from the output folder. */
  files: string[];
  stamps: [file: string, stamp: Stamp][];
  asked: Asked;
  served: string[];
  /** What the checker's answers rest on, for each program with one of its controllers. */
  footprints: [controller: string, footprint: Footprint][];
  /** The hash of everything else. */
  state: string;
}

/** Custom tags, templates and a document's schemas are code, and may give another result for the same input. */
function receiptPath(settings: Settings): string | undefined {
  return settings.hasCustomTags || settings.templates || settings.openapi?.output
    ? undefined
    : cachePath(settings, 'receipt');
}

function stateOf(
  settings: Settings,
  project: Project,
  sources: ProjectSources,
  { asked, served }: Pick<Receipt, 'asked' | 'served'>,
  output: Output,
): string {
  const { out, table, ignore, middlewarePaths } = settings;
  const folderDocs = sources.controllers.map((file) => sources.folderDocs(file));
  const inputs = [
    [
      out,
      ignore,
      middlewarePaths,
      table,
      detectTarget(project, settings),
      detectStyle(project, out, served, settings),
    ],
    [
      sources.controllers,
      sources.middleware,
      folderDocs.map((docs) => docs.map(({ file }) => file)),
      unique(folderDocs.flat()),
    ],
    sources.answers(asked),
    sources.othersImportHttp(),
    [...table.groups.values()].map(
      ({ folder }) =>
        folder && [
          sources.hasFolder(folder),
          sources.controllers.map((file) => sources.depthOf(file, folder)),
        ],
    ),
    [...output].map(([file, text]) => `${file} ${digest(text)}`).sort(),
  ];
  return digest(
    JSON.stringify(inputs, (_key, value: unknown) => (value instanceof Map ? [...value] : value)),
  );
}

/** It records `output` and not the disk, which another run may have changed already. */
export function keepReceipt(scan: Scan, output: Output, notes: Note[]): void {
  const { settings, project, sources, table, cache, types } = scan;
  const path = receiptPath(settings);
  if (path === undefined || !types.checked.isSettled) return;
  const inputs = { asked: sources.asked(), served: servedFiles(scan) };
  const stamps = [...sources.modules.keys()].map((file): Receipt['stamps'][number] => [
    file,
    cache.get(file)!.stamp,
  ]);
  const state = stateOf(settings, project, sources, inputs, output);
  store(path, buildId(), {
    routes: table.routes.length,
    notes,
    files: [...output.keys()].sort(),
    stamps,
    footprints: types.checked.visited,
    ...inputs,
    state,
  } satisfies Receipt);
}

/** The last run's receipt, if nothing has changed since. */
export function standingReceipt(settings: Settings): Receipt | undefined {
  const path = receiptPath(settings);
  const receipt =
    path === undefined ? undefined : (readStored(path, buildId()) as Receipt | undefined);
  if (!receipt) return undefined;
  try {
    const now = Date.now();
    for (const [file, stamp] of receipt.stamps) {
      const source = resolve(settings.root, file);
      const stats = statOf(source);
      if (!stats || !isCurrent(stamp, stats, now, () => readFileSync(source))) return undefined;
    }
    const [project, problems] = [new Project(settings.root), new Problems()];
    const sources = openSources(settings, project, new SourceCache(), problems);
    const scopeOf = programScopes(settings, project, sources, problems);
    for (const [controller, before] of receipt.footprints) {
      const scope = scopeOf(posixRelative(settings.root, controller));
      const after = takeFootprint(scope, settings.root, sources, before);
      if (editedFiles(before, after)?.length !== 0) return undefined;
    }
    const state = stateOf(settings, project, sources, receipt, generatedIn(settings.out));
    return state === receipt.state && problems.list().length === 0 ? receipt : undefined;
  } catch {
    // The full run reports it.
    return undefined;
  }
}
