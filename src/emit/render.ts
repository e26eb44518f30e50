import { groupBy } from '../base/collections.js';
import { takesResponse } from '../model/listing.js';
import { hasErrors, type Problems } from '../model/problem.js';
import type { RouteTable } from '../model/table.js';
import type { Dialect } from './code/dialect.js';
import { Imports } from './code/imports.js';
import { seal } from './disk/seal.js';
import { ABOUT_FILE, AboutFile } from './files/about-file.js';
import { indexData } from './files/index-file.js';
import { listenersFile } from './files/listeners-file.js';
import { SERVICES_FILE, servicesFile } from './files/services-file.js';
import { urlsFile } from './files/urls-file.js';
import { checkRoute, checkSpellings, refuse } from './refusals.js';
import { layOut } from './routes/layout.js';
import { checkOptionsKept, routeFileData, type RouteFileSettings } from './routes/route-file.js';
import { Sharing } from './routes/shared-factories.js';
import { RESULTS_FILE, ResultsFile } from './shapes/results-file.js';
import { TYPES_FILE, typesFileOf, Validators } from './shapes/types-file.js';
import { HTTP_FILE, publicFile, SUPPORT_FILE } from './support/modules.js';
import { Support } from './support/support.js';
import { targetNamed } from './targets/index.js';
import type { Target } from './targets/target.js';
import { Templates } from './templates.js';

const URLS_FILE = 'docroute/urls';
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
  const custom = templates.render('support', { lang: dialect.lang, module: dialect.module });
  const support = new Support(target.folders, dialect, custom);
  const imported: Imports[] = [];
  const importsOf = (file: string): Imports => {
    imported.push(new Imports(file, dialect, support));
    return imported.at(-1)!;
  };

  const about = new AboutFile(registered, table.readsCurrentRoute, dialect);
  const typesFile = typesFileOf(table.routes, importsOf(TYPES_FILE), dialect);
  const resultsFile =
    table.trimmed &&
    new ResultsFile(table.trimmed, table.results!.json, importsOf(RESULTS_FILE), dialect);
  const shared: RouteFileSettings = {
    target,
    dialect,
    envDecided,
    about,
    validators: new Validators(typesFile, dialect),
    resultsFile,
    // A user's template may wrap a handler in one that returns something else.
    sendsOnlyData: settings.templates === undefined && sendsOnlyData(table, target),
    sharing: new Sharing(formsByRoutine, target),
    outOfOrder: target.outOfOrder?.(table.forms) ?? new Set(),
    onHelper(helper, { route }) {
      const names = support.missingFor(helper).join(' and ');
      if (names === '') return;
      const hint = `Declare ${names} in the target's support.eta.`;
      refuse(route, target, `it needs ${names}, which the target lacks`, hint, problems);
    },
  };

  const files = new Map([[SUPPORT_FILE, publicFile(SUPPORT_FILE, dialect)]]);
  if (table.importsHttp) files.set(HTTP_FILE, publicFile(HTTP_FILE, dialect));
  if (about.isNeeded) files.set(ABOUT_FILE, about.render(importsOf(ABOUT_FILE)));
  if (typesFile) files.set(TYPES_FILE, typesFile.text);
  if (resultsFile?.isNeeded) files.set(RESULTS_FILE, resultsFile.render());
  files.set(URLS_FILE, urlsFile(table.routes, importsOf(URLS_FILE), dialect));
  const functions = new Map(
    routines.map((routine) => [routine, { file: routine.file, name: '', isDefault: false }]),
  );
  for (const [file, own] of groupBy(routines, ({ file }) => file)) {
    const blocks = own.map((routine) => routine.blocks);
    const data = routeFileData(file, blocks, importsOf(file), shared);
    // A user's template may change the data that it is given, so the names are taken first.
    own.forEach((routine, at) =>
      functions.set(routine, { file, name: data.functions[at]!.name, isDefault: at === 0 }),
    );
    files.set(file, templates.render('routes', data)!);
    checkOptionsKept(data, files.get(file)!);
  }
  if (table.listeners.length > 0)
    files.set(LISTENERS_FILE, listenersFile(table.listeners, importsOf(LISTENERS_FILE), shared));
  const services =
    dialect.lang === 'ts' && servicesFile(table.routes, importsOf(SERVICES_FILE), envDecided);
  if (services) files.set(SERVICES_FILE, services);
  const blocks = routines.flatMap((routine) => routine.blocks);
  const plugins = target.plugins?.(blocks, shared.outOfOrder) ?? [];
  const index = indexData(
    [...functions.values()],
    plugins,
    !!services,
    importsOf('index'),
    dialect,
  );
  files.set('index', templates.render('index', index)!);

  const modules = support.files(imported.flatMap(({ helpers }) => [...helpers.keys()]));
  return new Map([...modules, ...files].map(([file, text]) => [file + dialect.ending, seal(text)]));
}

/** Whether no route's result can be a file, a stream, events or a `reply`. */
function sendsOnlyData({ routes, importsHttp }: RouteTable, target: Target): boolean {
  return (
    !importsHttp &&
    routes.every(({ call }) => {
      const how = call && target.adapt ? target.adapt(call) : call;
      return !how || (how.returnsData && !how.native && !takesResponse(how.arguments));
    })
  );
}
