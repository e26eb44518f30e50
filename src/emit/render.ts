import { groupBy, remember } from '../base/collections.js';
import { describeRoute } from '../model/listing.js';
import { HTTP_METHODS } from '../model/methods.js';
import { hasErrors, type Problems } from '../model/problem.js';
import type { Form, Route, RouteTable } from '../model/route.js';
import type { Dialect } from './code/dialect.js';
import { Imports, SUPPORT_FILE } from './code/imports.js';
import { seal } from './disk/seal.js';
import { ABOUT_FILE, AboutFile } from './files/about-file.js';
import { HTTP_FILE, httpFile } from './files/http-file.js';
import { indexData } from './files/index-file.js';
import { listenersFile } from './files/listeners-file.js';
import { Support } from './files/support-file.js';
import { urlsFile } from './files/urls-file.js';
import { layOut } from './routes/layout.js';
import type { Rendering, RouteFiles } from './routes/route-file-cache.js';
import type { RouteFileSettings } from './routes/route-file.js';
import { planSharing } from './routes/shared-factories.js';
import { RESULTS_FILE, ResultsFile } from './shapes/results-file.js';
import { TYPES_FILE, TypesFile } from './shapes/types-file.js';
import { targetNamed } from './targets/index.js';
import type { Target } from './targets/target.js';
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
export function render(
  table: RouteTable,
  settings: RenderSettings,
  routeFiles: RouteFiles,
  problems: Problems,
): Output {
  const { dialect, envDecided } = settings;
  const target = targetNamed(settings.target);
  target.check?.(table.forms, problems);
  checkRoutes(table.routes, target, dialect, problems);
  if (hasErrors(problems.list())) return new Map();

  const templates = new Templates(target, settings.templates);
  const support = new Support(
    [...target.folders, ...featuresOf(table, settings.templates !== undefined)],
    templates.render('support', { lang: dialect.lang, module: dialect.module }),
  );
  support.addVerbs(rareMethodsIn(table.routes));
  const opened: Imports[] = [];
  const importsOf = (file: string): Imports => {
    const imports = new Imports(file, dialect);
    opened.push(imports);
    return imports;
  };

  const routines = layOut(table.forms, target.nestsRouters);
  const about = new AboutFile(table.readsCurrentRoute, dialect);
  const typesFile = new TypesFile(table.routes, table.types, dialect);
  const resultsFile = table.trimmed && new ResultsFile(table.trimmed, table.results!.json, dialect);
  const missing = new Map<string, string[]>();
  const missingFor = (helper: string): string[] =>
    remember(missing, helper, () => support.missingFor(helper));
  const fileSettings: RouteFileSettings = {
    target,
    dialect,
    envDecided,
    about,
    typesFile,
    resultsFile,
    outOfOrder: target.outOfOrder?.(table.forms) ?? new Set(),
    sharing: planSharing(routines, target),
    onHelper(helper: string, { route }: Form) {
      const names = missingFor(helper);
      if (names.length > 0)
        refuse(
          route,
          target,
          `it needs ${names.join(' and ')}, which the target lacks`,
          `Declare ${names.join(' and ')} in the target's support.eta.`,
          problems,
        );
    },
  };

  const rendering: Rendering = {
    templates,
    settings: fileSettings,
    editions: table.editions,
    key: JSON.stringify(settings),
    isLacking: (helper) => missingFor(helper).length > 0,
  };
  const byFile = groupBy(routines, ({ file }) => file);
  const rendered = new Map(
    Array.from(byFile, ([file, own]) => [file, routeFiles.render(file, own, rendering)]),
  );
  const functions = routines.map((routine) => {
    const index = byFile.get(routine.file)!.indexOf(routine);
    return {
      file: routine.file,
      name: rendered.get(routine.file)!.functions[index]!,
      isDefault: index === 0,
    };
  });

  const aboutText = about.isNeeded ? about.render(importsOf(ABOUT_FILE)) : undefined;
  const listeners =
    table.listeners.length > 0
      ? listenersFile(table.listeners, importsOf(LISTENERS_FILE), dialect, envDecided)
      : undefined;
  const index = templates.render('index', indexData(functions, importsOf('index'), dialect));
  const typesText = typesFile.isNeeded ? typesFile.render() : undefined;
  const resultsText = resultsFile?.isNeeded ? resultsFile.render() : undefined;
  const all = [
    ...[...opened, typesFile.imports, ...(resultsFile ? [resultsFile.imports] : [])].map(
      ({ helpers, typeNames }) => ({
        helpers: [...helpers.keys()],
        typeNames,
      }),
    ),
    ...rendered.values(),
  ];
  const values = new Set(['currentRoute', ...all.flatMap(({ helpers }) => helpers)]);
  const types = new Set(
    dialect.lang === 'ts'
      ? ['CurrentRoute', 'Setup', ...all.flatMap(({ typeNames }) => typeNames)]
      : [],
  );

  const output: Output = new Map();
  const add = (file: string, body: string | undefined): void => {
    if (body !== undefined) output.set(file + dialect.ending, seal(body));
  };
  add(SUPPORT_FILE, support.render(values, types, dialect));
  add(HTTP_FILE, table.importsHttp ? httpFile(dialect) : undefined);
  add(ABOUT_FILE, aboutText);
  add(TYPES_FILE, typesText);
  add(RESULTS_FILE, resultsText);
  add('docroute/urls', urlsFile(table.routes, support, dialect));
  for (const [file, { text }] of rendered) output.set(file + dialect.ending, text);
  add(LISTENERS_FILE, listeners);
  add('index', index);
  return output;
}

/** The folders under templates/ whose code only some projects can use. */
function featuresOf({ routes, importsHttp }: RouteTable, hasTemplates: boolean): string[] {
  const features = importsHttp ? ['with-http'] : [];
  if (routes.some(({ call }) => call?.range === 'anything')) features.push('with-events');
  // A user's template may wrap a handler in one that returns something else.
  else if (!hasTemplates && routes.every(({ call }) => call?.range !== 'no events'))
    features.push('only-literals');
  return features;
}

function rareMethodsIn(routes: readonly Route[]): string[] {
  const rare = new Set<string>();
  for (const { methods } of routes)
    for (const method of methods) if (!HTTP_METHODS.includes(method)) rare.add(method);
  return [...rare].sort();
}

function refuse(
  route: Route,
  target: Target,
  reason: string,
  hint: string,
  problems: Problems,
): void {
  problems.error(
    'unsupported',
    route.place,
    `${target.name} cannot serve ${describeRoute(route)}: ${reason}.`,
    hint,
  );
}

function refuseOptions({ options, middleware }: Route, { name }: Target, problems: Problems): void {
  for (const { place } of options ?? []) {
    const message = `@routeOptions sets Fastify's route options, and the target is ${name}.`;
    problems.error('unsupported', place, message, 'Use @validate or middleware in its place.');
  }
  for (const { place, onRequest } of middleware) {
    if (!onRequest) continue;
    const message = `@onRequest adds a hook of Fastify's, and the target is ${name}.`;
    problems.error('unsupported', place, message, 'Write @middleware in its place.');
  }
}

function checkRoutes(
  routes: readonly Route[],
  target: Target,
  dialect: Dialect,
  problems: Problems,
): void {
  const spellings = new Map<string, string>();
  for (const route of routes) {
    const refusal = target.refuse?.(route);
    if (refusal) refuse(route, target, ...refusal, problems);
    if (!target.takesOptions) refuseOptions(route, target, problems);

    const { from } = route.handler.import;
    if (dialect.module === 'esm' && /[#?%]/.test(from)) {
      problems.error(
        'unsupported',
        { file: from },
        'An import cannot name this file, since it would read "#", "?" and "%" as parts of a URL.',
        'Rename the file or its folder.',
      );
    }
    if (spellings.get(route.file.toLowerCase()) === route.file) continue;
    // Folders count too: admin/a and Admin/b are one folder on some systems and two on others.
    route.file.split('/').forEach((_, index, parts) => {
      const path = parts.slice(0, index + 1).join('/') + (index < parts.length - 1 ? '/' : '');
      const other = remember(spellings, path.toLowerCase(), () => path);
      if (other === path) return;
      problems.error(
        'invalid-file',
        route.place,
        `The output files "${path}" and "${other}" differ only by case, which Windows and macOS do not tell apart.`,
        'Spell them the same.',
      );
    });
  }
}
