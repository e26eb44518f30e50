import { contractsOf } from '../../model/listing.js';
import { Imports } from '../code/imports.js';
import { seal } from '../disk/seal.js';
import type { Templates } from '../templates.js';
import type { Routine } from './layout.js';
import { checkOptionsKept, routeFileData, type RouteFileSettings } from './route-file.js';

export interface RouteFile {
  text: string;
  /** The name of each routine's function. */
  functions: string[];
  imports: Imports;
}

/** Renders route files. When it is used again, as in a watch, it keeps those that would come out the same. */
export class RouteFiles {
  #earlier = new Map<string, { inputs: unknown[]; rendered: RouteFile }>();

  /** `byFile` has each file's routines. `key` stands for everything else that their text depends on. */
  render(
    byFile: Map<string, Routine[]>,
    templates: Templates,
    settings: RouteFileSettings,
    key: unknown,
  ): Map<string, RouteFile> {
    const earlier = this.#earlier;
    this.#earlier = new Map();
    for (const [file, routines] of byFile) {
      const inputs = inputsOf(routines, settings, key);
      let known = earlier.get(file);
      if (
        known?.inputs.length !== inputs.length ||
        known.inputs.some((input, index) => input !== inputs[index])
      ) {
        const imports = new Imports(file, settings.dialect);
        const data = routeFileData(routines, imports, settings);
        const rendered = {
          text: seal(templates.render('routes', data)!),
          functions: data.functions.map(({ name }) => name),
          imports,
        };
        checkOptionsKept(data, rendered.text);
        known = { inputs, rendered };
      }
      this.#earlier.set(file, known);
    }
    return new Map([...this.#earlier].map(([file, { rendered }]) => [file, rendered]));
  }
}

/** A route that has not changed is the very same object as before. A contract that has changed has a new `type`. */
function inputsOf(
  routines: readonly Routine[],
  { about, outOfOrder, sharing, typesFile }: RouteFileSettings,
  key: unknown,
): unknown[] {
  const inputs = [key];
  for (const { blocks } of routines) {
    inputs.push(blocks.length);
    for (const { prefix, forms } of blocks) {
      inputs.push(prefix.length, forms.length);
      for (const form of forms) {
        inputs.push(
          form.route,
          form.segments.length,
          form.segments.at(-1),
          about.keyOf(form.route),
          outOfOrder.has(form),
        );
        for (const contract of contractsOf(form.route))
          inputs.push(contract.type, contract.validator && typesFile.namesFor(contract));
        for (const step of form.route.middleware)
          if (step.made) inputs.push(JSON.stringify(sharing(step)));
      }
    }
  }
  return inputs;
}
