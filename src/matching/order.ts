import { remember } from '../base/collections.js';
import { shorterPaths, widerPath } from '../model/path/forms.js';
import { variablesIn, type Segment, type Template } from '../model/path/segments.js';
import type { Form, Route } from '../model/route.js';

/** Forms by their segments. A branch holds the forms that are equally specific so far. */
export interface Branch {
  /** The forms that end here. */
  ends: Form[];
  /** By their text in lower case, in order of first use. */
  literals?: Map<string, Branch>;
  /** Mixed segments, parameters with a pattern, and plain parameters, in that order. */
  variables?: (Branch | undefined)[];
  catchAlls?: Form[];
}

function newBranch(): Branch {
  return { ends: [], literals: undefined, variables: undefined, catchAlls: undefined };
}

/** Sorts the forms of all routes into match order. `routes` come by file and position. */
export function orderForms(routes: readonly Route[]): { forms: Form[]; root: Branch } {
  const root = newBranch();
  for (const route of routes) {
    for (const segments of shorterPaths(route.segments)) {
      insert(root, { route, segments, rank: 0, after: [] });
      const wider = widerPath(segments);
      if (wider) insert(root, { route, segments: wider, rank: 0, after: [] });
    }
  }
  const forms = formsUnder(root, (tied) => tied.sort(breakTie));
  if (routes.some(({ fallback, priority, domain }) => fallback || priority !== 0 || domain)) {
    forms.sort(
      ({ route: a }, { route: b }) =>
        Number(a.fallback) - Number(b.fallback) ||
        b.priority - a.priority ||
        Number(!a.domain) - Number(!b.domain),
    );
  }
  forms.forEach((form, rank) => (form.rank = rank));
  return { forms, root };
}

function insert(root: Branch, form: Form): void {
  let branch = root;
  for (const segment of form.segments) {
    if (segment.kind === 'rest') {
      (branch.catchAlls ??= []).push(form);
      return;
    }
    if (segment.kind === 'literal') {
      const literals = (branch.literals ??= new Map<string, Branch>());
      branch = remember(literals, segment.text.toLowerCase(), newBranch);
    } else branch = (branch.variables ??= [])[specificity(segment)] ??= newBranch();
  }
  branch.ends.push(form);
}

/** Its index among a branch's `variables`. */
function specificity(segment: Segment & { kind: 'mixed' | 'param' }): number {
  return segment.kind === 'mixed' ? 0 : segment.pattern === undefined ? 2 : 1;
}

/** The forms of a branch and all below it, most specific first. */
export function formsUnder(top: Branch, onTie?: (tied: Form[]) => void): Form[] {
  const forms: Form[] = [];
  // A stack, since a path may have more segments than calls can nest.
  const pending: (Branch | Form[])[] = [top];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (Array.isArray(next)) {
      if (next.length > 1) onTie?.(next);
      for (const form of next) forms.push(form);
      continue;
    }
    if (next.catchAlls) pending.push(next.catchAlls);
    if (next.literals ?? next.variables)
      for (const child of childrenOf(next).reverse()) pending.push(child);
    pending.push(next.ends);
  }
  return forms;
}

export function childrenOf({ literals, variables }: Branch): Branch[] {
  const children = literals ? [...literals.values()] : [];
  if (variables) for (const child of variables) if (child) children.push(child);
  return children;
}

/** Between equally specific paths, the route that asks more of a request goes first. */
function breakTie(a: Form, b: Form): number {
  return (
    demands(b) - demands(a) ||
    Number(isShortened(a)) - Number(isShortened(b)) ||
    Number(b.route.methods.includes('HEAD')) - Number(a.route.methods.includes('HEAD'))
  );
}

export function isShortened(form: Form): boolean {
  return form.segments !== form.route.segments;
}

function demands({ route, segments }: Form): number {
  let count = route.when.length + Number(!!route.schemes) + Number(route.port !== undefined);
  if (route.domain) {
    const { template } = route.domain;
    count += variablesIn(template).length === 0 ? 1000 : fixedParts(template);
  }
  for (const segment of segments) {
    if (segment.kind === 'mixed') count += fixedParts(segment.template);
    else if (segment.kind === 'rest' && segment.template) count += 2 + fixedParts(segment.template);
    else if (segment.kind === 'rest' && segment.pattern) count += segment.pattern === '.+' ? 1 : 2;
  }
  return count;
}

function fixedParts(template: Template): number {
  let count = 0;
  for (const part of template)
    count += typeof part === 'string' ? part.length : Number(!!part.pattern);
  return count;
}
