import { groupBy } from '../base/collections.js';
import { shareMethod } from '../model/methods.js';
import { wholeValue } from '../model/path/pattern.js';
import {
  formatTemplate,
  variablesIn,
  type Segment,
  type Template,
} from '../model/path/segments.js';
import { matchTemplate } from '../model/path/template.js';
import type { Form } from '../model/route.js';
import { childrenOf, formsUnder, type Branch } from './order.js';

/**
 * Fills in each form's `after`. It walks pairs of branches that one request could reach, so the
 * work follows the number of overlaps and not the square of the number of routes.
 * Where it cannot tell whether two forms overlap, it says that they do.
 */
export function linkOverlaps(root: Branch): void {
  const pairs: [Branch, Branch][] = [];
  const branches = [root];
  for (let branch = branches.pop(); branch; branch = branches.pop()) {
    linkWithin(branch.ends);
    if (branch.catchAlls) {
      linkWithin(branch.catchAlls);
      linkAcross(branch.catchAlls, formsUnder({ ...branch, catchAlls: undefined }));
    }
    if (!branch.literals && !branch.variables) continue;
    const children = childrenOf(branch);
    children.forEach((child, index) => {
      branches.push(child);
      if (index < (branch.literals?.size ?? 0)) return;
      for (let earlier = 0; earlier < index; earlier++) pairs.push([children[earlier]!, child]);
    });
  }

  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [a, b] = pair;
    linkAcross(a.ends, b.ends);
    if (a.catchAlls) linkAcross(a.catchAlls, formsUnder(b));
    if (b.catchAlls) linkAcross(b.catchAlls, formsUnder({ ...a, catchAlls: undefined }));
    if (a.literals && b.literals) {
      const [few, many] =
        a.literals.size < b.literals.size ? [a.literals, b.literals] : [b.literals, a.literals];
      for (const [text, child] of few) {
        const twin = many.get(text);
        if (twin) pairs.push([child, twin]);
      }
    }
    for (const variable of a.variables ?? []) {
      if (variable) for (const child of childrenOf(b)) pairs.push([variable, child]);
    }
    for (const variable of b.variables ?? []) {
      if (variable) for (const child of a.literals?.values() ?? []) pairs.push([child, variable]);
    }
  }
}

/** The host of a form that answers exactly one, or else the empty string. */
function fixedHost({ route: { domain } }: Form): string {
  const fixed = domain && !domain.variable && variablesIn(domain.template).length === 0;
  return fixed ? formatTemplate(domain.template) : '';
}

function linkWithin(forms: readonly Form[]): void {
  if (forms.length < 2) return;
  if (forms.length < 16) return linkEachPair(forms);
  const byHost = groupBy(forms, fixedHost);
  for (const [host, group] of byHost) {
    linkEachPair(group);
    if (host !== '') linkAcross(group, byHost.get('') ?? []);
  }
}

function linkEachPair(forms: readonly Form[]): void {
  for (let later = 1; later < forms.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) link(forms[earlier]!, forms[later]!);
  }
}

function linkAcross(some: readonly Form[], others: readonly Form[]): void {
  for (const a of some) for (const b of others) link(a, b);
}

function link(a: Form, b: Form): void {
  if (!shareMethod(a.route.methods, b.route.methods)) return;
  if (a.route.domain && b.route.domain) {
    const [hostA, hostB] = [fixedHost(a), fixedHost(b)];
    if (hostA && hostB && hostA !== hostB) return;
  }
  const length = Math.min(a.segments.length, b.segments.length);
  for (let index = 0; index < length; index++) {
    const [x, y] = [a.segments[index]!, b.segments[index]!];
    if (x.kind === 'rest' || y.kind === 'rest') break;
    if (!mayOverlap(x, y)) return;
  }
  if (a.rank < b.rank) b.after.push(a);
  else a.after.push(b);
}

function mayOverlap(a: Segment, b: Segment): boolean {
  if (a.kind === 'literal') return b.kind === 'literal' || acceptsInSomeCase(b, a.text);
  if (b.kind === 'literal') return acceptsInSomeCase(a, b.text);
  if (a.kind !== 'mixed' || b.kind !== 'mixed') return true;
  const [startA, startB] = [textAt(a.template, 0), textAt(b.template, 0)];
  const [endA, endB] = [textAt(a.template, -1), textAt(b.template, -1)];
  return (
    (startA.startsWith(startB) || startB.startsWith(startA)) &&
    (endA.endsWith(endB) || endB.endsWith(endA))
  );
}

function textAt(template: Template, index: number): string {
  const part = template.at(index);
  return typeof part === 'string' ? part.toLowerCase() : '';
}

/** An app that ignores case sends `/NEW` to the literal `new`, so `[A-Z]+` overlaps with it. */
function acceptsInSomeCase(segment: Segment, text: string): boolean {
  if (segment.kind === 'literal') return true;
  if (segment.kind === 'mixed') {
    const free = segment.template.map((part) => (typeof part === 'string' ? part : { name: '' }));
    return (
      matchTemplate(free, text, 'segment in any case') !== undefined ||
      variablesIn(segment.template).some((variable) => variable.pattern)
    );
  }
  if (segment.pattern === undefined) return true;
  const regex = wholeValue(segment.pattern);
  // A negated class or a look-around could tell cases apart in ways that the i flag hides.
  return /\[\^|\(\?<?!/.test(segment.pattern) || new RegExp(regex, `${regex.flags}i`).test(text);
}
