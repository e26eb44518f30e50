import type { Import } from '../model/expression.js';
import type { Problem } from '../model/problem.js';
import type { Callable } from '../model/route.js';
import type { Member, Sources } from '../model/source.js';
import { ClassSearch, type FollowedImport } from './class-search.js';
import { causeOf } from './dead-ends.js';
import { nameOf, signatureOf, type Declared } from './lookup.js';

/** One definition of a member in a class hierarchy: a parent's method, or its override. */
export interface Version {
  file: string;
  member: Member;
}

/** A class, object or instance with everything that it inherits. */
export interface Lineage {
  /** The oldest ancestor first, and itself last. */
  chain: Declared[];
  /** Each member's versions, oldest first. Static members are keyed `static name`. */
  members: Map<string, Version[]>;
  needsArguments: boolean;
  /** The imports that lead to the ancestors. */
  steps: FollowedImport[];
  /** Why `chain` may lack ancestors, such as a parent class that cannot be found. */
  gap?: Problem;
}

export function lineageOf(sources: Sources, self: Declared): Lineage {
  const lineage: Lineage = { chain: [self], members: new Map(), needsArguments: false, steps: [] };
  for (let child: Declared | undefined = self; child;) {
    child = parentOf(sources, child, lineage);
    if (child) lineage.chain.unshift(child);
  }
  for (const { file, declaration } of lineage.chain) {
    if (declaration.needs !== undefined) lineage.needsArguments = declaration.needs > 0;
    for (const member of declaration.members ?? []) {
      const key = member.static ? `static ${member.name}` : member.name;
      const versions = lineage.members.get(key);
      if (versions) versions.push({ file, member });
      else lineage.members.set(key, [{ file, member }]);
    }
  }
  return lineage;
}

function parentOf(sources: Sources, child: Declared, lineage: Lineage): Declared | undefined {
  const { file, declaration } = child;
  const { parent, line, column } = declaration;
  const gap = (
    code: string,
    severity: Problem['severity'],
    message: string,
    hint: string,
  ): undefined => {
    if (lineage.gap?.severity !== 'error')
      lineage.gap = { code, severity, file, line, column, message, hint };
    return undefined;
  };
  const unread = (why: string): undefined =>
    gap(
      'unknown-parent',
      'warning',
      `The parent of ${nameOf(child)} is ${why}, so tags inside it cannot be read.`,
      'Import the class and extend it by its name, or repeat its guards on this class.',
    );

  if (parent === undefined) return undefined;
  const search = new ClassSearch(sources);
  const found = search.find(file, parent, declaration.name);
  lineage.steps.push(...search.steps);
  const name = parent.names.join('.') || `"${parent.from}"`;
  if (search.computed) unread('computed');
  if (found === 'package') return undefined;
  if (found === undefined) {
    const { reason, hint } = search.deadEnd
      ? causeOf(sources, search.deadEnd)
      : {
          reason: `"${search.steps[0]?.specifier ?? file}" has no such class`,
          hint: 'Fix the import, or export the class.',
        };
    const message = `${name}, the parent of ${nameOf(child)}, cannot be found: ${reason}. It may carry a guard.`;
    return gap('unknown-parent', 'error', message, hint);
  }
  // An instance of anything but a class has no methods that could be served.
  const isClass = declaration.kind === 'class' || declaration.members !== undefined;
  if (found === 'global') return isClass && !search.computed ? unread('a global') : undefined;
  if (found === 'opaque' || found.declaration.kind !== 'class')
    return isClass ? unread('computed') : undefined;
  if (lineage.chain.some((link) => link.declaration === found.declaration)) {
    const names = [found, ...lineage.chain].map(nameOf).reverse().join(' extends ');
    return gap('cycle', 'error', `These classes form a cycle: ${names}.`, 'Remove one "extends".');
  }
  return found;
}

/** The last override of a member. An instance member is preferred to a static one of the same name. */
export function memberIn({ members }: Lineage, name: string): Version | undefined {
  return (members.get(name) ?? members.get(`static ${name}`))?.at(-1);
}

/** How generated code reaches a member of an exported class, object or instance. */
export function memberCallable(holder: Import, lineage: Lineage, member: Member): Callable {
  const built = lineage.chain.at(-1)!.declaration.kind === 'class' && !member.static;
  const construct = built ? (lineage.needsArguments ? 'injected' : 'plain') : undefined;
  return { import: holder, member: member.name, construct, ...signatureOf(member) };
}
