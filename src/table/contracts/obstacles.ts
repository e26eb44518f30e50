import { INSTALL_ITS_PACKAGE } from '../../base/runtime.js';
import type { Place } from '../../model/problem.js';
import type { ValueArgument } from '../../model/route.js';
import { isFromPackage, sendableMembers } from '../../model/types/contract.js';
import type { OpaqueNode, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { alternativesOf, childrenOf, mayBeAbsent } from '../../model/types/walk.js';

/** Why a type cannot be checked. */
export interface Obstacle {
  code: 'unresolved-type' | 'uncheckable-type';
  /** The field's path from the parameter, such as `['address', 'city']`. */
  path: string[];
  /** Ends a sentence whose subject is the field. */
  complaint: string;
  hint: string;
  place?: Place;
  /** It is a package's class inside an optional field, such as an ORM's relation, so other requests can fit. */
  isAvoidable?: true;
}

const LEAVE_OUT = 'Leave it out with Omit or Pick, or give the request a type of its own.';

function inWords(node: OpaqueNode): Pick<Obstacle, 'complaint' | 'hint'> {
  const { name } = node;
  switch (node.reason) {
    case 'unresolved':
      return {
        complaint: name
          ? `has the type ${name}, which cannot be found`
          : 'has a type that cannot be found',
        hint: `Import or declare it, and ${INSTALL_ITS_PACKAGE}`,
      };
    case 'function':
    case 'symbol':
      return { complaint: `is a ${node.reason}, which a request cannot hold`, hint: LEAVE_OUT };
    case 'private':
      return { complaint: 'is private or protected, so a request cannot set it', hint: LEAVE_OUT };
    case 'instance':
      return {
        complaint: `is ${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}, which a request cannot hold`,
        hint: /^(?:Readonly)?(?:Map|Set)$/.test(name)
          ? 'Use a Record for a Map, and an array with @uniqueItems for a Set.'
          : 'Declare the plain data that is sent, and build the object in the handler, or parse it with @validate.',
      };
    case 'generic':
      return {
        complaint: `has the type ${name}, which depends on a type parameter`,
        hint: 'Give the type parameter an argument where the class is extended, or a constraint.',
      };
    case 'endless':
      return {
        complaint: `has the type ${name}, which expands without end or is too large`,
        hint: 'Let it refer to itself with the same type arguments, or parse it with @validate.',
      };
  }
}

/**
 * The first thing in a type that `part` of a request cannot hold. Nearer fields come first, and
 * what is avoidable last.
 */
export function obstacleIn(
  root: TypeNode,
  graph: TypeGraph,
  part: ValueArgument['from'],
  isWhole: boolean,
): Obstacle | undefined {
  interface Step {
    node: TypeNode;
    key?: string;
    outer?: Step;
    /** Whether the nearest field around it is optional, and whether one further out is. */
    isOptional?: boolean;
    isInOptional?: boolean;
  }
  const pathTo = (step: Step | undefined): string[] =>
    step ? [...pathTo(step.outer), ...(step.key === undefined ? [] : [step.key])] : [];
  const unconvertible = (step: Step, complaint: string, hint: string): Obstacle => ({
    code: 'uncheckable-type',
    path: pathTo(step),
    complaint,
    hint,
  });

  const seen = new Set<string>();
  let avoidable: Obstacle | undefined;
  const steps: Step[] = [{ node: root }];
  if (
    isWhole &&
    part !== 'body' &&
    alternativesOf(root, graph).some(
      ({ kind }) => !/^(?:object|unknown|undefined|null|opaque)$/.test(kind),
    )
  ) {
    const tag = {
      params: '@fromRoute',
      query: '@fromQuery',
      headers: '@fromHeader',
      cookies: '@fromCookie',
    }[part];
    return unconvertible(
      steps[0]!,
      `is not an object, but stands for all of the ${part}`,
      `Give it an object type, or name it in ${tag} for one value.`,
    );
  }
  for (const step of steps) {
    const { node, isOptional, isInOptional } = step;
    const inside = { outer: step, isOptional, isInOptional };
    if (node.kind === 'opaque') {
      const code = node.reason === 'unresolved' ? 'unresolved-type' : 'uncheckable-type';
      // The user can change nothing in a package, so the handler is pointed at.
      const place = node.place?.file.includes('node_modules/') ? undefined : node.place;
      const obstacle: Obstacle = { code, path: pathTo(step), place, ...inWords(node) };
      if (!isInOptional || !isFromPackage(node)) return obstacle;
      avoidable ??= { ...obstacle, isAvoidable: true };
      continue;
    }
    if (node.kind === 'file' && part !== 'body')
      return unconvertible(step, 'is a file, which only a body can hold', LEAVE_OUT);
    // A query can hold an object, as in `filter[name]=x`, but only where the parameter takes the
    // whole query.
    const isFlat = part !== 'body' && !(isWhole && (part === 'query' || pathTo(step).length === 0));
    if (node.kind === 'object' && isFlat && (node.fields.length > 0 || node.index)) {
      const hint = `Declare it as a string, number, boolean, bigint, Date, union of literals or array of them${part === 'cookies' ? '' : `, or parse it with @validate(${part}=…)`}${part === 'params' ? ' or a @bind finder' : ''}.`;
      return unconvertible(
        step,
        'is an object, to which text from a request cannot be converted',
        hint,
      );
    }
    const getter = node.kind === 'object' && node.fields.find(({ accessor }) => accessor);
    if (getter)
      return unconvertible(
        { node, key: getter.name, outer: step },
        'is a getter, which a request cannot hold',
        LEAVE_OUT,
      );
    if (node.kind === 'ref') {
      const visit = `${node.id} ${!!isInOptional}`;
      if (!seen.has(visit)) steps.push({ node: graph.get(node.id)!.type, ...inside });
      seen.add(visit);
    } else if (node.kind === 'union')
      for (const member of sendableMembers(node.members, graph))
        steps.push({ node: member, ...inside });
    else {
      childrenOf(node).forEach(([key, child], at) => {
        const field = node.kind === 'object' ? node.fields[at] : undefined;
        const own = field && {
          isOptional: mayBeAbsent(field, graph),
          isInOptional: isInOptional || isOptional,
        };
        steps.push({ node: child, key, ...inside, ...own });
      });
    }
  }
  return avoidable;
}
