import { posixRelative } from '../base/file-paths.js';
import { versionIn } from '../config/detect.js';
import { real } from '../config/links.js';
import type { Settings } from '../config/settings.js';
import { generatedIn } from '../emit/disk/survey.js';
import type { Output } from '../emit/render.js';
import { requirementOf } from '../model/frameworks/index.js';
import type { Collected, Problems } from '../model/problem.js';
import { digest, digestOfData } from '../text/hash.js';
import type { DocumentFile } from './document/document-file.js';
import { readDocument } from './document/document-text.js';
import { outputStyle, servedFiles } from './generating.js';
import type { Snapshot, Scan } from './scanning.js';

/**
 * The record of a run that left the output current. The memo tracks what that run read of the sources,
 * and the stamp lists the rest. While none of it has changed, a new run would write nothing, and can stop
 * before it builds the table.
 */
export interface UpToDateStamp {
  routes: number;
  /** The warnings and notes. */
  problems: Collected | undefined;
  /** The generated files, from the output folder. */
  files: string[];
  /** The sources with routes or listeners, whose language decides that of the output. */
  served: string[];
  /** For each program that the checker was asked about: one of its controllers, and the hash of its dependencies. */
  programs: [controller: string, hash: string][];
  /** The hash of the settings, the project's set-up and the output. */
  state: string;
}

function stateOf(
  { settings, project }: Snapshot,
  served: string[],
  output: Output,
  document: DocumentFile | undefined,
): string {
  const style = outputStyle(settings, project, served);
  const framework = requirementOf(style.target)?.package;
  const notInOutput = { registry: 0, tags: 0, check: 0, force: 0, poll: 0, cache: 0 };
  return digestOfData([
    { ...settings, ...notInOutput },
    style,
    framework && versionIn(project, framework),
    versionIn(project, 'typescript'),
    document && [document.file, digest(document.text), project.manifest()],
    [...output].map(([file, text]) => `${file} ${digest(text)}`).sort(),
  ]);
}

function documentOf({ openapi, out }: Settings): DocumentFile | undefined {
  if (openapi?.output === undefined) return undefined;
  const path = real(openapi.output);
  return { file: posixRelative(out, path), text: readDocument(path) };
}

/** Leaves a stamp for the next run. It hashes `output` and not the disk, which another run may have changed already. */
export function recordUpToDate(
  scan: Scan,
  output: Output,
  document: DocumentFile | undefined,
  problems: Problems,
): void {
  const { settings, table, types, memo } = scan;
  // A template is code, and has to run again.
  if (settings.cache === false || settings.templates) return;
  const served = servedFiles(scan);
  const stamp: UpToDateStamp = {
    routes: table.routes.length,
    problems: problems.collected(),
    files: [...output.keys(), ...(document ? [document.file] : [])],
    served,
    programs: types.checked.hashes,
    state: stateOf(scan, served, output, document),
  };
  memo.recordRun('up to date', stamp);
}

/** The last run's stamp, if nothing has changed since that could change its outcome. */
export function currentStamp(snapshot: Snapshot): UpToDateStamp | undefined {
  const { settings, memo, types } = snapshot;
  const stamp = memo.recordedRun('up to date') as UpToDateStamp | undefined;
  if (!stamp) return undefined;
  try {
    if (stamp.programs.some(([controller, hash]) => types.checked.hashOf(controller) !== hash))
      return undefined;
    const state = stateOf(snapshot, stamp.served, generatedIn(settings.out), documentOf(settings));
    return state === stamp.state && snapshot.problems.list().length === 0 ? stamp : undefined;
  } catch {
    // The full run reports it.
    return undefined;
  }
}
