import { Ledger } from '../../cache/ledger.js';
import { contractsOf } from '../../model/listing.js';
import type { RouteTable } from '../../model/route.js';
import { digest } from '../../text/hash.js';
import { Imports } from '../code/imports.js';
import { seal } from '../disk/seal.js';
import type { Templates } from '../templates.js';
import type { Routine } from './layout.js';
import {
  checkOptionsKept,
  routeFileData,
  type RouteFileData,
  type RouteFileSettings,
} from './route-file.js';

export interface RouteFile {
  text: string;
  /** The name of each routine's function. */
  functions: string[];
  /** The values and the types that it imports from the support file. */
  helpers: string[];
  typeNames: string[];
}

/** For a user's template the data is kept in place of the text, since the template has to run again. */
type Kept = Omit<RouteFile, 'text'> & { content: string | RouteFileData };

export interface Rendering {
  templates: Templates;
  settings: RouteFileSettings;
  editions: RouteTable['editions'];
  /** Stands for all the settings that every file's text depends on. */
  key: string;
  /** Whether the target lacks something that a helper needs. */
  isLacking(helper: string): boolean;
}

/** Renders route files, and keeps those that would come out the same as in an earlier run. */
export class RouteFiles {
  /** Outputs of different `kinds` do not take each other's place in the ledger. */
  constructor(
    private readonly ledger = new Ledger(),
    private readonly kind = 'route file',
  ) {}

  render(file: string, routines: readonly Routine[], rendering: Rendering): RouteFile {
    const { templates, settings } = rendering;
    const isCustom = templates.isCustom('routes');
    const textOf = (data: RouteFileData): string => {
      const text = seal(templates.render('routes', data)!);
      checkOptionsKept(data, text);
      return text;
    };
    const make = (): Kept => {
      const imports = new Imports(file, settings.dialect);
      const data = routeFileData(routines, imports, settings);
      return {
        content: isCustom ? data : textOf(data),
        functions: data.functions.map(({ name }) => name),
        helpers: [...imports.helpers.keys()],
        typeNames: [...imports.typeNames],
      };
    };
    const inputs = digest(`${isCustom} ${inputsOf(routines, rendering)}`);
    // A template may change the data that it is given.
    const { content, ...kept } = this.ledger.keep(this.kind, file, inputs, make, isCustom);
    // Only writing the routes out tells which of them to report.
    if (kept.helpers.some((helper) => rendering.isLacking(helper))) make();
    return { ...kept, text: typeof content === 'string' ? content : textOf(content) };
  }
}

/** A route is known by its file's edition and its place in that. All else here comes from other files. */
function inputsOf(routines: readonly Routine[], { settings, editions, key }: Rendering): string {
  const { about, outOfOrder, sharing, typesFile, resultsFile } = settings;
  const inputs: unknown[] = [key];
  for (const { blocks } of routines) {
    inputs.push(blocks.length);
    for (const { controller, prefix, forms } of blocks) {
      inputs.push(editions.get(controller.file), prefix.length, forms.length);
      for (const form of forms) {
        const { route, segments } = form;
        const aboutKey = about.keyOf(route);
        inputs.push(route.serial);
        if (segments !== route.segments) inputs.push(segments);
        if (aboutKey !== undefined) inputs.push({ aboutKey });
        if (route.hasImpliedName) inputs.push({ name: route.name });
        if (resultsFile) inputs.push({ trimmed: resultsFile.outlineOf(route) });
        if (outOfOrder.has(form)) inputs.push('ordered');
        for (const contract of contractsOf(route)) {
          const { type, validator, hasFiles } = contract;
          const isOptional = 'optional' in contract && contract.optional;
          inputs.push(
            type,
            isOptional,
            hasFiles,
            validator,
            validator && typesFile.outlineOf(contract),
          );
        }
        for (const step of route.middleware) if (step.made) inputs.push([sharing(step)]);
      }
    }
  }
  return JSON.stringify(inputs);
}
