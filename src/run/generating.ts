import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { posixRelative, toPosix } from '../base/file-paths.js';
import { detectStyle, detectTarget, versionIn } from '../config/detect.js';
import { importBase, real } from '../config/links.js';
import { otherOutputs } from '../emit/disk/other-outputs.js';
import { survey } from '../emit/disk/survey.js';
import { applyChanges } from '../emit/disk/write.js';
import { render, type Output, type RenderSettings } from '../emit/render.js';
import { checkTypeScript, checkVersion } from '../emit/targets/versions.js';
import type { Problems } from '../model/problem.js';
import type { Sources } from '../model/source.js';
import type { DocumentFile } from './document/document-file.js';
import { allowFormatting, keepOutput } from './reformatted.js';
import { fromCwd } from './report.js';
import type { GenerateResult, ScanResult } from './results.js';
import { passes, type Progress, type Scan, type Scanner, type Snapshot } from './scanning.js';

export type Writing = Omit<GenerateResult, keyof ScanResult>;

export function nothingWritten(out = ''): Writing {
  return { out, files: [], written: [], removed: [], stale: [], saved: [] };
}

/** What rendering needs of a scan. Its sources need not be on the disk. */
type Renderable = Pick<Scan, 'settings' | 'project' | 'table'> & {
  sources: Sources;
};

/** The files whose language decides that of the output. */
export function servedFiles({ table, sources }: Renderable): string[] {
  const served = unique(
    [...table.routes, ...table.listeners].map(({ controller }) => controller.file),
  );
  return served.length > 0 ? served : sources.controllers;
}

/** The framework to write for, and the kind of code. `ending` overrides the detected one. */
export function outputStyle(
  settings: Scan['settings'],
  project: Scan['project'],
  served: readonly string[],
  ending?: string,
): Pick<RenderSettings, 'target' | 'dialect'> {
  const { root, out } = settings;
  const target = detectTarget(project, settings);
  const style = detectStyle(project, out, served, settings);
  // tsc does not follow the link, and builds the files where the link stands.
  const linked = importBase(out, settings.paths[0] ?? root);
  const built = linked !== out && style.lang === 'ts' ? project.tsconfig(out, true)?.options : {};
  const base = built?.outDir !== undefined && !built.noEmit ? out : linked;
  const dialect = {
    ...style,
    ending: ending ?? style.ending,
    root: toPosix(root),
    out: posixRelative(root, base) || '.',
  };
  return { target, dialect };
}

/** The generated files for a scan; undefined where anything is wrong. `ending` overrides the detected one. */
export function renderScan(
  scan: Renderable,
  problems: Problems,
  ending?: string,
): Output | undefined {
  const { settings, project, sources, table } = scan;
  const output = problems.attempt(undefined, () => {
    const { templates } = settings;
    if (templates !== undefined && !existsSync(templates)) {
      throw new InputError(
        'config',
        `The templates folder ${fromCwd(settings, templates)} does not exist.`,
        'Create it, or remove "templates" from the config.',
      );
    }
    if (sources.controllers.length === 0) return undefined;
    const { target, dialect } = outputStyle(settings, project, servedFiles(scan), ending);
    checkVersion(target, table, (name) => versionIn(project, name), problems);
    if (dialect.lang === 'ts') checkTypeScript(versionIn(project, 'typescript'), problems);
    return render(
      table,
      { target, dialect, templates, envDecided: settings.table.env !== undefined },
      problems,
    );
  });
  return passes(problems, settings) ? output : undefined;
}

/** Scans for `writeScan`. Where that will make a document, its schemas load while the types are read. */
export async function scanToWrite(
  scanner: Scanner,
  snapshot: Snapshot,
  problems: Problems,
  onProgress?: Progress,
): Promise<Scan> {
  const hasDocument = snapshot.settings.openapi?.output !== undefined;
  const schemas = hasDocument ? await import('./document/schema-modules.js') : undefined;
  return scanner.scan(problems, onProgress, snapshot, schemas?.startLoading);
}

/** Undefined unless the config names a file for the document. Its code is loaded only then. */
async function documentFor(scan: Scan, problems: Problems): Promise<DocumentFile | undefined> {
  const path = scan.settings.openapi?.output;
  if (path === undefined) return undefined;
  return (await import('./document/document-file.js')).surveyDocument(scan, path, problems);
}

/** Brings the output folder and the document up to date, or with `check` says what is stale. `onCurrent` is called once all is written. */
export async function writeScan(
  scan: Scan,
  problems: Problems,
  onCurrent?: (output: Output, document: DocumentFile | undefined) => void,
): Promise<Writing> {
  const { settings } = scan;
  const { out, root } = settings;
  const shown = (file: string): string => fromCwd(settings, join(out, file));
  const fromRoot = (file: string): string => posixRelative(root, join(out, file));
  const writing = nothingWritten(fromCwd(settings, out));
  const output = renderScan(scan, problems);
  if (!output) return writing;
  const document = await documentFor(scan, problems);

  const differing = survey(output, out, settings.force ?? false, fromRoot, problems);
  const changes = allowFormatting(differing, settings);
  const served = settings.force ? servedFiles(scan) : [];
  for (const { file } of changes) {
    const source = fromRoot(file);
    if (!served.includes(source)) continue;
    problems.error(
      'foreign-file',
      { file: source },
      'This file holds handlers, so even --force does not overwrite it.',
      'Choose another --out or @file.',
    );
  }
  if (!passes(problems, settings)) return writing;
  if (document?.change) changes.push(document.change);
  writing.files = [...output.keys(), ...(document ? [document.file] : [])].map(shown).sort();
  if (settings.check) return { ...writing, stale: changes.map(({ file }) => shown(file)).sort() };

  const isNew = !existsSync(join(out, 'docroute'));
  try {
    applyChanges(changes, out, join(settings.cacheFolder, 'saved'), ({ file, copy }) =>
      writing.saved.push({ file: shown(file), copy: fromCwd(settings, copy) }),
    );
  } catch (error) {
    const message = `The route files could not be written: ${messageOf(error).replaceAll(`${settings.cwd}/`, '')}.`;
    problems.error(
      'write-failed',
      undefined,
      message,
      'Check the free space and the permissions, then run again.',
    );
    return writing;
  }
  for (const { file, text } of changes)
    writing[text === undefined ? 'removed' : 'written'].push(shown(file));
  writing.written.sort();
  if (differing.length > 0) keepOutput(settings, output);
  onCurrent?.(output, document);
  // This is said once, as the new folder is filled, since two configs may have a folder each.
  for (const old of isNew ? otherOutputs(root, real(out)) : []) {
    problems.note(
      'old-output',
      undefined,
      `${fromCwd(settings, old)} holds generated routes too, which this run does not keep current.`,
      `If ${writing.out} takes its place, import registerRoutes from there, and delete the old files.`,
    );
  }
  return writing;
}
