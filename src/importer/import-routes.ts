import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../base/errors.js';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { detectTarget, likelyTarget, versionIn } from '../config/detect.js';
import { real } from '../config/links.js';
import type { GenerateOptions, ScanOptions } from '../config/options.js';
import { Project } from '../config/project.js';
import { findHome, loadSettings, type Settings } from '../config/settings.js';
import { OLDEST_TYPESCRIPT } from '../emit/targets/versions.js';
import { hasErrors, Problems } from '../model/problem.js';
import type { RouteTable } from '../model/table.js';
import { writeScan } from '../run/generating.js';
import { withScan } from '../run/once.js';
import { fromCwd, presentProblems } from '../run/report.js';
import { readyParser } from '../scanner/parsing/parser.js';
import { findImport, type Attempt } from './attempts.js';
import { Workspace } from './code/workspace.js';
import { findHandWrittenEntry } from './detect.js';
import { mainApp, OldApp } from './planning/old-app.js';
import { draftTable } from './project/draft-table.js';
import { quietSources, AppProject } from './project/app-project.js';
import { formatChanges } from './project/formatting.js';
import { Transaction } from './project/transaction.js';
import { ExpressPaths } from './proof/express-paths.js';
import { outsideImports } from './reading/outside-imports.js';
import { readApp } from './reading/read-app.js';
import { changedFiles, importedRoutes, leftRoutes, noteConsequences } from './report.js';
import type { ImportResult } from './result.js';

export interface ImportOptions extends ScanOptions {
  /** The file that makes the app, or one that imports it. Default: the usual places are tried. */
  entry?: string;
  /** Without it nothing is written. */
  write?: boolean;
  /** The names of middleware that may see another `req.path` and other parameters. */
  trust?: string[];
}

const ONLY_EXPRESS = 'route:import reads only Express';
const TEST_FILE = /\b(?:tests?|spec|__tests__)\b/;

function entryOf(given: string | undefined, settings: Settings, project: Project): string {
  const { root, cwd } = settings;
  const framework = settings.target ?? likelyTarget(project) ?? 'express';
  if (!/^express/i.test(framework) && (settings.target ?? project.rangeOf('express') === undefined))
    throw new InputError(
      'usage',
      `${ONLY_EXPRESS}, and this project uses ${framework}.`,
      'Put the tags on its handlers by hand, and bring each guard along in @middleware.',
    );
  const entry =
    given === undefined
      ? findHandWrittenEntry(root)
      : posixRelative(root, real(resolve(cwd, given)));
  if (entry !== undefined && statOf(join(root, entry))?.isFile() && !entry.startsWith('../'))
    return entry;
  throw new InputError(
    'usage',
    given === undefined
      ? 'No file was found that makes an Express app.'
      : `${given} is not a file of this project.`,
    "Name the file that calls express(), from the app's own folder: docroute route:import src/app.js.",
  );
}

function checkCompiler({ rewritten }: Attempt, project: Project): void {
  const version = versionIn(project, 'typescript');
  if (rewritten.dialect.lang !== 'ts' || !version || version.major >= OLDEST_TYPESCRIPT) return;
  throw new InputError(
    'typescript-version',
    `The route files need TypeScript ${OLDEST_TYPESCRIPT}.0 or later, and this project has ${version.text}.`,
    'Upgrade typescript, and import again.',
  );
}

/** Writes the sources and then the generated files. If either fails, all is put back. */
async function write(
  { changes }: Attempt,
  settings: Settings,
  options: GenerateOptions,
  problems: Problems,
): Promise<string | undefined> {
  let transaction: Transaction | undefined;
  let reason: string | undefined;
  try {
    transaction = new Transaction(settings.root, changes, join(settings.cacheFolder, 'saved'));
    transaction.apply();
    // The config now says all that the flags did.
    const { result } = await withScan(
      { cwd: options.cwd, config: options.config, cache: false },
      writeScan,
    );
    if (result.ok) return transaction.copies;
    reason = result.problems
      .map(({ file, message }) => `${file ?? ''} ${message}`.trim())
      .join(' ');
  } catch (error) {
    reason = `${messageOf(error).replaceAll(`${settings.cwd}/`, '')}.`;
  }
  const stuck = transaction?.undo() ?? [];
  problems.error(
    'write-failed',
    undefined,
    `The import could not be written: ${reason}`,
    stuck.length > 0
      ? `Put ${stuck.join(', ')} back from ${fromCwd(settings, transaction!.copies)}. The other files are as they were.`
      : 'Every file is as it was. Check the free space and the permissions, then run again.',
  );
  return undefined;
}

function examine(
  { entry, trust }: { entry: string; trust: string[] },
  settings: Settings,
  options: GenerateOptions,
  project: Project,
  problems: Problems,
): AppProject {
  const workspace = new Workspace(settings.root, quietSources({ ...settings, paths: [] }, project));
  const served = (): RouteTable => {
    const { table, problems: found } = draftTable(settings, project, workspace);
    if (!hasErrors(found.list())) return table;
    problems.absorb(found);
    throw new InputError(
      'invalid-routes',
      'The routes that docroute serves already have errors.',
      'Mend those, and import again.',
    );
  };
  const findings = readApp(workspace, entry, served);
  const app = mainApp(findings);
  if (!app) {
    const other = [...findings.modules.values()]
      .map(
        ({ source }) =>
          /['"](fastify|koa|hono|restify|@hapi\/hapi|@nestjs\/core)['"]/.exec(source.text)?.[1],
      )
      .find(Boolean);
    const shown = fromCwd(settings, entry);
    const [builder] = outsideImports((file) => file === entry, findings, workspace)
      .map(({ source }) => fromCwd(settings, source.file))
      .sort((a, b) => Number(TEST_FILE.test(a)) - Number(TEST_FILE.test(b)));
    if (builder !== undefined && /\bexpress\s*\(\s*\)/.test(workspace.open(entry).text))
      throw new InputError(
        'usage',
        `${shown} calls express() only in code that ${builder} runs.`,
        `Name that file: docroute route:import ${builder}.`,
      );
    throw new InputError(
      'usage',
      other
        ? `${ONLY_EXPRESS}, and ${shown} uses ${other}.`
        : `Neither ${shown} nor anything that it imports calls express().`,
      'Name the file that makes an Express app.',
    );
  }
  const version =
    detectTarget(project, { target: settings.target ?? 'express' }) === 'express4' ? 4 : 5;
  const old = new OldApp(findings, app, new ExpressPaths(version), trust);
  return new AppProject(entry, settings, options, project, workspace, old);
}

/** Turns the hand-written routers of an Express app into tags, as far as that is proved to change nothing. */
export async function importRoutes({
  entry,
  write: isWanted,
  trust = [],
  ...options
}: ImportOptions): Promise<ImportResult> {
  const [home, problems] = [findHome(options), new Problems()];
  await readyParser();
  const settings = await loadSettings(options, home, problems);
  const result: ImportResult = {
    ok: false,
    problems: [],
    notes: [],
    imported: [],
    left: [],
    files: [],
    requests: 0,
  };
  const attempt =
    settings &&
    problems.attempt(undefined, () => {
      const project = new Project(settings.root);
      const start = { entry: entryOf(entry, settings, project), trust };
      const appProject = examine(start, settings, options, project, problems);
      const { old } = appProject;
      const { attempt: found, left } = findImport(appProject);
      result.left = leftRoutes(old, left, found, home);
      if (!found) return undefined;
      checkCompiler(found, project);
      result.imported = importedRoutes(found, old, home);
      result.requests = old.traces.size;
      noteConsequences(found, old, problems);
      // These are about the files as they will be, so no line of today's is shown with them.
      result.problems = found.draft.problems
        .list()
        .map((it) => ({ ...it, file: it.file && fromCwd(home, it.file) }));
      return found;
    });
  if (attempt) {
    const { changes, rewritten } = attempt;
    const rest = await formatChanges(new Project(settings.root), changes, rewritten.dialect.out);
    if (rest.length > 0)
      problems.note(
        'import-format',
        undefined,
        'The changes are not formatted: Prettier is not installed, cannot read them, or has a config that would run code.',
        `After the import, run prettier --write on ${rest.map((file) => fromCwd(home, file)).join(' ')}`,
      );
    result.files = changedFiles(attempt, home);
  }
  // The lines that notes point at are read before they change.
  result.notes = presentProblems(problems.notes(), home);
  const copies =
    attempt && isWanted ? await write(attempt, settings, options, problems) : undefined;
  result.problems.push(...presentProblems(problems.list(), home));
  return { ...result, ok: !hasErrors(result.problems), copies: copies && fromCwd(home, copies) };
}
