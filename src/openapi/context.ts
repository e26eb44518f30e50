import { argumentsOf } from '../model/listing.js';
import type { Problems } from '../model/problem.js';
import type { RouteResults } from '../model/results/route-results.js';
import type { ModelArgument, Route, ValueArgument } from '../model/route.js';
import type { Contract } from '../model/types/contract.js';
import type { Notes, TypeNode } from '../model/types/graph.js';
import { unionOf } from '../model/types/union.js';
import { camelCase, capitalize } from '../text/words.js';
import type { Components, Origin } from './schemas/components.js';
import type { StandardSchemas } from './schemas/standard-schema.js';
import { TypeSchemas } from './schemas/type-schema.js';

/** What the parts of one document share. */
export interface Context {
  results: RouteResults;
  components: Components;
  standard: StandardSchemas;
  problems: Problems;
}

/** What a route reads from its request. */
export interface Inputs {
  values: ValueArgument[];
  models: ModelArgument[];
}

export function inputsOf(route: Route): Inputs {
  const inputs: Inputs = { values: [], models: [] };
  for (const argument of argumentsOf(route)) {
    if (argument.from === 'model') inputs.models.push(argument);
    else if ('type' in argument) inputs.values.push(argument);
  }
  return inputs;
}

/** The declared type of an argument, or else the plain type that it is converted to. */
export function typeOf({ declared, type: { kind, literals = [], array } }: Contract): TypeNode {
  if (declared) return declared;
  const item: TypeNode =
    kind === 'literals' ? unionOf(literals.map((value) => ({ kind: 'literal', value }))) : { kind };
  return array ? { kind: 'array', item } : item;
}

export function schemasFor({ validator }: Contract, { components, results }: Context): TypeSchemas {
  return new TypeSchemas(components, {
    graph: results.graph,
    fillsDefaults: !validator?.lenient,
    rejectsUnknown: validator?.unknownFields === 'reject',
  });
}

/** What the comments of a handler say of one of its parameters. */
export function notesOn({ notes }: Route, name: string): Notes {
  return notes!.parameters.find((parameter) => parameter.name === name) ?? {};
}

/**
 * What to name a component after, for an inline type in one part of a handler's signature, such as
 * its body.
 */
export function originIn({ action, controller: { file } }: Route, part: string): Origin {
  return {
    id: `${file}#${action}(${part})`,
    // A getter, since few inline types become components.
    get name() {
      return capitalize(camelCase(`${action.replace(/(?<=.)Controller\./, '.')} ${part}`));
    },
    file,
  };
}
