import { groupBy, remember, unique } from '../base/collections.js';
import { HTTP_METHODS } from '../model/methods.js';
import { hasErrors, type Problems } from '../model/problem.js';
import type { RouteTable } from '../model/table.js';
import type { Dialect } from './code/dialect.js';
import { Imports, SUPPORT_FILE } from './code/imports.js';
import { seal, sealed, type Sealed } from './disk/seal.js';
import { ABOUT_FILE, AboutFile } from './files/about-file.js';
import { HTTP_FILE, httpFile } from './files/http-file.js';
import { indexData } from './files/index-file.js';
import { listenersFile } from './files/listeners-file.js';
import { Support } from './files/support-file.js';
import { urlsFile } from './files/urls-file.js';
import { checkRoute, checkSpellings, refuse } from './refusals.js';
import { layOut, type Routine } from './routes/layout.js';
import { checkOptionsKept, routeFileData, type RouteFileSettings } from './routes/route-file.js';
import { Sharing } from './routes/shared-factories.js';
import { RESULTS_FILE, ResultsFile } from './shapes/results-file.js';
import { TYPES_FILE, typesFileOf, Validators } from './shapes/types-file.js';
import { targetNamed } from './targets/index.js';
import { Templates } from './templates.js';

const LISTENERS_FILE = 'docroute/listeners';

export interface RenderSettings {
  target: string;
  dialect: Dialect;
  /** The user's templates folder. */
  templates?: string;
  envDecided: boolean;
}

/** Generated files, by path under the output folder. What is imported comes first. */
export type Output = Map<string, string>;

/** Turns the table into files. Where it reports an error, the output is not fit to write. */
export function render(table: RouteTable, settings: RenderSettings, problems: Problems): Output {
  const { dialect, envDecided } = settings;
  const target = targetNamed(settings.target);
  const routines = layOut(table.forms, target.nestsRouters);
  const formsByRoutine = routines.map(({ blocks }) => blocks.flatMap(({ forms }) => forms));
  const registered = formsByRoutine.flat();
  target.check?.(table.forms, problems);
  for (const route of table.routes) checkRoute(route, target, dialect, problems);
  checkSpellings(registered, problems);
  if (hasErrors(problems.list())) return new Map();

  const templates = new Templates(target, settings.templates);
  const support = new Support(
    [...target.folders, ...featuresOf(table, settings.templates !== undefined)],
    templates.render('support', { lang: dialect.lang, module: dialect.module }),
  );
  const methods = unique(table.routes.flatMap((route) => route.methods));
  support.addVerbs(methods.filter((method) => !HTTP_METHODS.includes(method)).sort());

  const about = new AboutFile(registered, table.readsCurrentRoute, dialect);
  const typesFile = typesFileOf(table.routes, dialect);
  const resultsFile = table.trimmed && new ResultsFile(table.trimmed, table.results!.json, dialect);
  const missing = new Map<string, string[]>();
  const shared: RouteFileSettings = {
    target,
    dialect,
    envDecided,
    about,
    validators: new Validators(typesFile, dialect),
    resultsFile,
    sharing: new Sharing(formsByRoutine, target),
    outOfOrder: target.outOfOrder?.(table.forms) ?? new Set(),
    onHelper(helper, { route }) {
      const names = remember(missing, helper, () => support.missingFor(helper)).join(' and ');
      if (names === '') return;
      const hint = `Declare ${names} in the target's support.eta.`;
      refuse(route, target, `it needs ${names}, which the target lacks`, hint, problems);
    },
  };
  const byFile = groupBy(routines, ({ file }) => file);
  const routeFiles = new Map(
    Array.from(byFile, ([file, own]) => [file, renderRouteFile(file, own, shared, templates)]),
  );
  const functions = routines.map((routine) => {
    const index = byFile.get(routine.file)!.indexOf(routine);
    const name = routeFiles.get(routine.file)!.functions[index]!;
    return { file: routine.file, name, isDefault: index === 0 };
  });

  const files = new Map<string, Sealed>();
  const add = (file: string, write: (imports: Imports) => string): void => {
    const imports = new Imports(file, dialect);
    files.set(file, sealed(write(imports), imports));
  };
  if (table.importsHttp) add(HTTP_FILE, () => httpFile(dialect));
  if (about.isNeeded) add(ABOUT_FILE, (imports) => about.render(imports));
  if (typesFile) files.set(TYPES_FILE, typesFile);
  if (resultsFile?.isNeeded)
    files.set(RESULTS_FILE, sealed(resultsFile.render(), resultsFile.imports));
  add('docroute/urls', () => urlsFile(table.routes, support, dialect));
  for (const [file, routeFile] of routeFiles) files.set(file, routeFile);
  if (table.listeners.length > 0)
    add(LISTENERS_FILE, (imports) => listenersFile(table.listeners, imports, dialect, envDecided));
  add('index', (imports) => templates.render('index', indexData(functions, imports, dialect))!);

  const output: Output = new Map();
  output.set(SUPPORT_FILE + dialect.ending, supportFor([...files.values()], support, dialect));
  for (const [file, { text }] of files) output.set(file + dialect.ending, text);
  return output;
}

interface RouteFile extends Sealed {
  /** The name of each routine's function. */
  functions: string[];
}

function renderRouteFile(
  file: string,
  routines: readonly Routine[],
  settings: RouteFileSettings,
  templates: Templates,
): RouteFile {
  const imports = new Imports(file, settings.dialect);
  const data = routeFileData(
    file,
    routines.map(({ blocks }) => blocks),
    imports,
    settings,
  );
  // A user's template may change the data that it is given.
  const functions = data.functions.map(({ name }) => name);
  const finished = sealed(templates.render('routes', data)!, imports);
  checkOptionsKept(data, finished.text);
  return { ...finished, functions };
}

function supportFor(files: readonly Sealed[], support: Support, dialect: Dialect): string {
  const values = ['currentRoute', ...files.flatMap(({ helpers }) => helpers)];
  const types = ['CurrentRoute', 'Setup', ...files.flatMap(({ typeNames }) => typeNames)];
  return seal(
    support.render(new Set(values), new Set(dialect.lang === 'ts' ? types : []), dialect),
  );
}

/** The folders under templates/ whose code only some projects can use. */
function featuresOf(table: RouteTable, hasTemplates: boolean): string[] {
  const features = table.importsHttp ? ['with-http'] : [];
  const ranges = new Set(table.routes.map(({ call }) => call?.range));
  if (ranges.has('anything')) features.push('with-events');
  // A user's template may wrap a handler in one that returns something else.
  else if (!hasTemplates && !ranges.has('no events')) features.push('only-literals');
  return features;
}
