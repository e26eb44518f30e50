import { groupBy, remember, unique } from '../base/collections.js';
import type { Ledger } from '../cache/ledger.js';
import { hasErrors, type Problems } from '../model/problem.js';
import type { RouteTable } from '../model/table.js';
import { digest } from '../text/hash.js';
import type { Dialect } from './code/dialect.js';
import { Imports, SUPPORT_FILE } from './code/imports.js';
import { seal, sealed, type Sealed } from './disk/seal.js';
import { ABOUT_FILE, AboutFile } from './files/about-file.js';
import { HTTP_FILE, httpFile } from './files/http-file.js';
import { indexData } from './files/index-file.js';
import { listenersFile } from './files/listeners-file.js';
import { Support } from './files/support-file.js';
import { urlsFile } from './files/urls-file.js';
import { planIslands, type Plan, type PlannedIsland } from './plan.js';
import { checkSpellings, refuse } from './refusals.js';
import { renderRouteFile, routinesOf, type Rendering } from './routes/route-files.js';
import { Sharing } from './routes/shared-factories.js';
import { RESULTS_FILE, ResultsFile } from './shapes/results-file.js';
import { usedTypesOf } from './shapes/type-uses.js';
import { TYPES_FILE, typesFileOf, Validators, type TypesFile } from './shapes/types-file.js';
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

/** Where the parts of an output are kept for later runs. Those of different kinds do not take each other's place. */
export interface Keeping {
  ledger: Ledger;
  kind: string;
}

/** Generated files, by path under the output folder. What is imported comes first. */
export type Output = Map<string, string>;

/** Turns the table into files. Where it reports an error, the output is not fit to write. */
export function render(
  table: RouteTable,
  settings: RenderSettings,
  keeping: Keeping,
  problems: Problems,
): Output {
  const { dialect, envDecided } = settings;
  const { ledger, kind } = keeping;
  const target = targetNamed(settings.target);
  const key = JSON.stringify([settings, table.readsCurrentRoute]);
  const islands = planIslands(table, target, dialect, ledger.shelf(`${kind} plans`, key));
  const plans = islands.map(({ plan }) => plan);
  for (const plan of plans) problems.absorb(plan.problems);
  checkSpellings(
    plans.flatMap(({ stretches }) => stretches),
    problems,
  );
  if (hasErrors(problems.list())) return new Map();

  const templates = new Templates(target, settings.templates);
  const support = new Support(
    [...target.folders, ...featuresOf(table, plans, settings.templates !== undefined)],
    templates.render('support', { lang: dialect.lang, module: dialect.module }),
  );
  support.addVerbs(unique(plans.flatMap(({ rareMethods }) => rareMethods)).sort());

  const routines = routinesOf(islands);
  const about = new AboutFile(dialect);
  const typesFile = keptTypesFile(islands, dialect, keeping);
  const resultsFile = table.trimmed && new ResultsFile(table.trimmed, table.results!.json, dialect);
  const missing = new Map<string, string[]>();
  const missingFor = (helper: string): string[] =>
    remember(missing, helper, () => support.missingFor(helper));
  const rendering: Rendering = {
    ledger,
    topic: `${kind} route file`,
    templates,
    key,
    isLacking: (helper) => missingFor(helper).length > 0,
    refuseLacking(helper, { route }) {
      const names = missingFor(helper).join(' and ');
      if (names === '') return;
      const hint = `Declare ${names} in the target's support.eta.`;
      refuse(route, target, `it needs ${names}, which the target lacks`, hint, problems);
    },
    settings: {
      target,
      dialect,
      envDecided,
      about,
      validators: new Validators(typesFile, dialect),
      resultsFile,
      sharing: new Sharing(routines.map(({ parts }) => parts.flatMap((it) => it.plan.factories))),
    },
  };
  const byFile = groupBy(routines, ({ file }) => file);
  const routeFiles = new Map(
    Array.from(byFile, ([file, own]) => [file, renderRouteFile(file, own, rendering)]),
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
  const named = plans.flatMap((plan) => plan.named);
  if (table.importsHttp) add(HTTP_FILE, () => httpFile(dialect));
  if (about.isNeeded) add(ABOUT_FILE, (imports) => about.render(imports));
  if (typesFile) files.set(TYPES_FILE, typesFile);
  if (resultsFile?.isNeeded)
    files.set(RESULTS_FILE, sealed(resultsFile.render(), resultsFile.imports));
  add('docroute/urls', () => urlsFile(named, support, dialect));
  for (const [file, routeFile] of routeFiles) files.set(file, routeFile);
  if (table.listeners.length > 0)
    add(LISTENERS_FILE, (imports) => listenersFile(table.listeners, imports, dialect, envDecided));
  add('index', (imports) => templates.render('index', indexData(functions, imports, dialect))!);

  const output: Output = new Map();
  output.set(SUPPORT_FILE + dialect.ending, supportFor([...files.values()], support, dialect));
  for (const [file, { text }] of files) output.set(file + dialect.ending, text);
  return output;
}

/** Undefined where no route has a named type to check. */
function keptTypesFile(
  islands: readonly PlannedIsland[],
  dialect: Dialect,
  { ledger, kind }: Keeping,
): TypesFile | undefined {
  const typed = islands.filter(({ plan }) => plan.typesEdition !== '');
  if (typed.length === 0) return undefined;
  const inputs = JSON.stringify(dialect) + typed.map(({ plan }) => plan.typesEdition).join('');
  return ledger.keep(`${kind} types`, '', digest(inputs), () =>
    typesFileOf(
      typed.map(({ island }) => usedTypesOf(island.open().forms)),
      dialect,
    ),
  );
}

function supportFor(files: readonly Sealed[], support: Support, dialect: Dialect): string {
  const values = ['currentRoute', ...files.flatMap(({ helpers }) => helpers)];
  const types = ['CurrentRoute', 'Setup', ...files.flatMap(({ typeNames }) => typeNames)];
  return seal(
    support.render(new Set(values), new Set(dialect.lang === 'ts' ? types : []), dialect),
  );
}

/** The folders under templates/ whose code only some projects can use. */
function featuresOf(table: RouteTable, plans: readonly Plan[], hasTemplates: boolean): string[] {
  const features = table.importsHttp ? ['with-http'] : [];
  if (plans.some(({ ranges }) => ranges.includes('anything'))) features.push('with-events');
  // A user's template may wrap a handler in one that returns something else.
  else if (!hasTemplates && !plans.some(({ ranges }) => ranges.includes('no events')))
    features.push('only-literals');
  return features;
}
