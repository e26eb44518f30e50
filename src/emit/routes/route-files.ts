import type { Ledger } from '../../cache/ledger.js';
import type { Form } from '../../model/route.js';
import { digest } from '../../text/hash.js';
import { Imports } from '../code/imports.js';
import { seal, type Sealed } from '../disk/seal.js';
import type { PlannedIsland, StretchPlan } from '../plan.js';
import type { Templates } from '../templates.js';
import { comparePositions } from './layout.js';
import type { Block } from './prefixes.js';
import {
  checkOptionsKept,
  routeFileData,
  type RouteFileData,
  type RouteFileSettings,
} from './route-file.js';

/** The plan of a stretch, and where to find its routes. */
interface Part {
  plan: StretchPlan;
  island: PlannedIsland;
  index: number;
}

/** One function of a route file. */
export interface Routine {
  file: string;
  parts: Part[];
}

export interface RouteFile extends Sealed {
  /** The name of each routine's function. */
  functions: string[];
}

/** For a user's template the data is kept in place of the text, since the template has to run again. */
type Kept = Omit<RouteFile, 'text'> & { content: string | RouteFileData };

export interface Rendering {
  ledger: Ledger;
  /** The ledger's topic for route files. */
  topic: string;
  templates: Templates;
  settings: Omit<RouteFileSettings, 'outOfOrder' | 'onHelper'>;
  /** Stands for all the settings that every file's text depends on. */
  key: string;
  /** Whether the target lacks something that a helper needs. */
  isLacking(helper: string): boolean;
  /** Reports a route if its helper is such a one. */
  refuseLacking: RouteFileSettings['onHelper'];
}

/** The functions of all route files, in the order in which to call them. */
export function routinesOf(islands: readonly PlannedIsland[]): Routine[] {
  const parts: Part[] = [];
  for (const island of islands)
    island.plan.stretches.forEach((plan, index) => parts.push({ plan, island, index }));
  const routines: Routine[] = [];
  let previous: StretchPlan | undefined;
  for (const part of parts.sort((a, b) => comparePositions(a.plan, b.plan))) {
    const { pass, file } = part.plan;
    if (pass !== previous?.pass || file !== previous.file) routines.push({ file, parts: [] });
    routines.at(-1)!.parts.push(part);
    previous = part.plan;
  }
  return routines;
}

function blocksOf({ island, index }: Part): Block[] {
  return island.layout().stretches[index]!.blocks;
}

/** Renders a route file, unless it would come out the same as in an earlier run. */
export function renderRouteFile(
  file: string,
  routines: readonly Routine[],
  rendering: Rendering,
): RouteFile {
  const { ledger, topic, templates, settings } = rendering;
  const isCustom = templates.isCustom('routes');
  const textOf = (data: RouteFileData): string => {
    const text = seal(templates.render('routes', data)!);
    checkOptionsKept(data, text);
    return text;
  };
  const make = (onHelper?: RouteFileSettings['onHelper']): Kept => {
    const outOfOrder = new Set<Form>();
    for (const island of new Set(routines.flatMap(({ parts }) => parts.map((it) => it.island))))
      for (const form of island.layout().outOfOrder) outOfOrder.add(form);
    const blocks = routines.map(({ parts }) => parts.flatMap(blocksOf));
    const imports = new Imports(file, settings.dialect);
    const data = routeFileData(file, blocks, imports, { ...settings, outOfOrder, onHelper });
    return {
      content: isCustom ? data : textOf(data),
      functions: data.functions.map(({ name }) => name),
      helpers: [...imports.helpers.keys()],
      typeNames: [...imports.typeNames],
    };
  };
  const inputs = digest(`${isCustom} ${inputsOf(routines, rendering)}`);
  // A template may change the data that it is given.
  const { content, ...kept } = ledger.keep(topic, file, inputs, make, isCustom);
  // Only writing the routes out tells which of them to report.
  if (kept.helpers.some((helper) => rendering.isLacking(helper))) make(rendering.refuseLacking);
  return { ...kept, text: typeof content === 'string' ? content : textOf(content) };
}

/** The editions of a file's stretches, and what the whole table has decided for them. It numbers their routes too. */
function inputsOf(routines: readonly Routine[], rendering: Rendering): string {
  const { about, sharing, validators, resultsFile } = rendering.settings;
  const inputs: unknown[] = [rendering.key];
  for (const { parts } of routines) {
    inputs.push(parts.length);
    for (const part of parts) {
      const { edition, described, factories, types } = part.plan;
      inputs.push(edition);
      for (const route of described) inputs.push(about.add(route));
      for (const { id } of factories) inputs.push(sharing.byId(id));
      for (const id of types) inputs.push(validators.names.get(id));
      if (!resultsFile) continue;
      for (const { forms } of blocksOf(part))
        for (const { route } of forms) inputs.push(resultsFile.allowedFieldsKey(route));
    }
  }
  return JSON.stringify(inputs);
}
