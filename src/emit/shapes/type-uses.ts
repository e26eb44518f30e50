import { contractsOf } from '../../model/listing.js';
import type { Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { NamedType } from '../../model/types/graph.js';
import { refsIn } from '../../model/types/walk.js';
import { camelCase, capitalize } from '../../text/words.js';
import { holdsObject } from './named-types.js';

/** An object type that is written in a signature would crowd its route, so it is named after its parameter. */
export function ownTypeOf(contract: Contract): NamedType | undefined {
  const type = contract.declared!;
  if (type.kind === 'ref') return undefined;
  const { action, name, request } = contract.signature!;
  if (!holdsObject(type)) return undefined;
  // A generic parent's method has another type in each class or instance that serves it.
  const { file } = request.holder ?? request;
  const holder = `${request.holder?.export} ${request.holder?.isInstance}`;
  const own = capitalize(camelCase(`${action.replace(/(?<=.)Controller\./, '.')} ${name}`));
  return { id: `${file}#${action}(${name}) ${holder}`, name: own, file, type };
}

export interface UsedTypes {
  /** The types whose validators the routes name, by id. */
  roots: Map<string, NamedType>;
  /** All named types that those may lead to, by id. */
  graph: Map<string, NamedType>;
}

export function usedTypesOf(routes: readonly Route[]): UsedTypes {
  const [roots, graph] = [new Map<string, NamedType>(), new Map<string, NamedType>()];
  for (const route of routes) {
    for (const contract of contractsOf(route)) {
      if (!contract.validator) continue;
      for (const named of contract.signature!.answer!.named)
        if (!graph.has(named.id)) graph.set(named.id, named);
      const own = ownTypeOf(contract);
      if (own) roots.set(own.id, own);
      else for (const id of refsIn(contract.declared!)) roots.set(id, graph.get(id)!);
    }
  }
  return { roots, graph };
}
