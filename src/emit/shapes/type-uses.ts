import { remember } from '../../base/collections.js';
import { contractsOf } from '../../model/listing.js';
import type { Form } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import { refsIn } from '../../model/types/walk.js';
import { digest } from '../../text/hash.js';
import { camelCase, capitalize } from '../../text/words.js';
import { holdsObject } from './named-types.js';

/* A type that has not changed is the very same object as in the run before, so a watch keeps what was made of it. */
const refs = new WeakMap<TypeNode, string[]>();
const unnamed = new WeakMap<Contract, NamedType>();

export function refsOf(node: TypeNode): string[] {
  return node.kind === 'ref' ? [node.id] : remember(refs, node, () => [...refsIn(node)]);
}

/** An object type that is written in a signature would crowd its route, so it is named after its parameter. */
export function ownTypeOf(contract: Contract): NamedType | undefined {
  const type = contract.declared!;
  if (type.kind === 'ref') return undefined;
  const { action, name, request } = contract.signed!;
  const known = unnamed.get(contract);
  if (known?.type === type) return known;
  if (!holdsObject(type)) return undefined;
  // A generic parent's method has another type in each class or instance that serves it.
  const { file } = request.holder ?? request;
  const holder = `${request.holder?.export} ${request.holder?.isInstance}`;
  const own = capitalize(camelCase(`${action.replace(/(?<=.)Controller\./, '.')} ${name}`));
  unnamed.set(contract, { id: `${file}#${action}(${name}) ${holder}`, name: own, file, type });
  return unnamed.get(contract);
}

function validatedIn(forms: readonly Form[]): Contract[] {
  const contracts: Contract[] = [];
  for (const { route } of forms)
    for (const contract of contractsOf(route)) if (contract.validator) contracts.push(contract);
  return contracts;
}

/** The ids of the types whose validators a contract's code names. */
function idsOf(contract: Contract): string[] {
  const own = ownTypeOf(contract);
  return own ? [own.id] : refsOf(contract.declared!);
}

/** All that a route's own code takes from a contract's type. Of a named type, that is only the name. */
export function codeEditionOf(contract: Contract): unknown[] {
  const { type, validator, hasFiles, declared, signed } = contract;
  const isOptional = 'optional' in contract && contract.optional;
  const isInline = validator !== undefined && declared!.kind !== 'ref';
  return [
    type,
    isOptional,
    hasFiles,
    validator,
    isInline ? signed!.edition : validator && declared,
  ];
}

/** The ids that some forms name, and text that is the same for as long as all that those lead to is. */
export function typeUsesOf(forms: readonly Form[]): { ids: string[]; edition: string } {
  const ids: string[] = [];
  let editions = '';
  for (const contract of validatedIn(forms)) {
    const own = idsOf(contract);
    if (own.length === 0) continue;
    const { edition, request } = contract.signed!;
    ids.push(...own);
    editions += JSON.stringify([own, edition, request.written === undefined]);
  }
  return { ids, edition: editions && digest(editions) };
}

export interface UsedTypes {
  /** The types that routes name. */
  roots: NamedType[];
  /** All named types that those may lead to. */
  named: NamedType[];
}

const used = new WeakMap<readonly Form[], UsedTypes>();

export function usedTypesOf(forms: readonly Form[]): UsedTypes {
  return remember(used, forms, () => {
    const [roots, named] = [new Set<NamedType>(), new Set<NamedType>()];
    for (const contract of validatedIn(forms)) {
      const ids = idsOf(contract);
      if (ids.length === 0) continue;
      const own = ownTypeOf(contract);
      if (own) roots.add(own);
      for (const each of contract.signed!.answer!.named) {
        named.add(each);
        if (ids.includes(each.id)) roots.add(each);
      }
    }
    return { roots: [...roots], named: [...named] };
  });
}
