import type { Problems } from '../../model/problem.js';
import type { Field, NamedType, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { graphOf, type TypeAnswer } from '../../model/types/request.js';
import { alternativesOf, childrenOf, defaultOf, reachedFrom } from '../../model/types/walk.js';
import type { OpenArgument } from './open-argument.js';

/*
 * In a PATCH, a field that is left out keeps its stored value. `Partial<Task>` carries the defaults
 * that were written for a new task, and filling those in would overwrite what is stored.
 */

export function isPatchBody({ route, argument }: OpenArgument): boolean {
  const { from, signature } = argument;
  return from === 'body' && !!signature.byName && route.methods.includes('PATCH');
}

function hasDerivedDefault(node: TypeNode, graph: TypeGraph): boolean {
  const fields = node.kind === 'object' ? node.fields : [];
  return (
    fields.some((field) => field.isDerived && defaultOf(field, graph) !== undefined) ||
    childrenOf(node).some(([, child]) => hasDerivedDefault(child, graph))
  );
}

/**
 * A body's type without the defaults of its derived fields. `shared` has the ids of the named types
 * that other requests use with their defaults; such a type gets a twin, as `Draft` gets `DraftPatch`.
 */
export function asPatch(answer: TypeAnswer, shared: ReadonlySet<string>): TypeAnswer {
  const graph = graphOf(answer);
  const affected = new Set(answer.named.filter(({ type }) => hasDerivedDefault(type, graph)));
  if (affected.size === 0 && !hasDerivedDefault(answer.type, graph)) return answer;
  const needsTwin = (named: NamedType): boolean =>
    shared.has(named.id) &&
    [named, ...reachedFrom([named.type], graph)].some((each) => affected.has(each));
  const twins = new Set(answer.named.filter(needsTwin).map(({ id }) => id));
  const idOf = (id: string): string => (twins.has(id) ? `${id} patch` : id);

  const withoutDefault = (field: Field): Field => {
    let { type } = field;
    // An alias with a default is replaced by what it stands for.
    while (type.kind === 'ref' && defaultOf({ name: '', type }, graph) !== undefined) {
      const inner = graph.get(type.id)!.type;
      const constraints = (inner.constraints ?? type.constraints) && {
        ...inner.constraints,
        ...type.constraints,
      };
      type = { ...inner, ...(constraints && { constraints }) };
    }
    return { ...field, type, default: undefined };
  };
  const rewrite = (node: TypeNode): TypeNode => {
    switch (node.kind) {
      case 'ref':
        return { ...node, id: idOf(node.id) };
      case 'array':
        return { ...node, item: rewrite(node.item) };
      case 'union':
        return { ...node, members: node.members.map(rewrite) };
      case 'tuple': {
        const { items, rest, tail } = node;
        return {
          ...node,
          items: items.map(rewrite),
          rest: rest && rewrite(rest),
          tail: tail?.map(rewrite),
        };
      }
      case 'object': {
        const fields = node.fields
          .map((field) => (field.isDerived ? withoutDefault(field) : field))
          .map((field) => ({ ...field, type: rewrite(field.type) }));
        const index = node.index?.map(({ key, value }) => ({ key, value: rewrite(value) }));
        return { ...node, fields, index };
      }
      default:
        return node;
    }
  };
  const named = answer.named.map((each) => ({
    ...each,
    id: idOf(each.id),
    name: twins.has(each.id) ? `${each.name}Patch` : each.name,
    type: rewrite(each.type),
  }));
  return { ...answer, type: rewrite(answer.type), named };
}

/** Notes the defaults that a PATCH still fills in, since they are written on its own type. */
export function noteFilledDefaults(
  { argument, request: { file, line, column } }: OpenArgument,
  answer: TypeAnswer,
  problems: Problems,
): void {
  const graph = graphOf(answer);
  const filled = alternativesOf(answer.type, graph)
    .flatMap((node) => (node.kind === 'object' ? node.fields : []))
    .filter((field) => defaultOf(field, graph) !== undefined);
  if (filled.length === 0) return;
  const names = [...new Set(filled.map(({ name }) => `"${name}"`))].join(', ');
  problems.note(
    'invalid-constraint',
    { file, line, column },
    `A PATCH to ${argument.signature.action} that leaves out ${names} gets a default, which may overwrite what is stored.`,
    "Wrap the body's type in Partial<…>, whose defaults a PATCH leaves out.",
  );
}
