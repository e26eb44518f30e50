import { groupBy, remember } from '../base/collections.js';
import { callableKey, describeRoute } from '../model/listing.js';
import { answers } from '../model/methods.js';
import { wholeValue } from '../model/path/pattern.js';
import { shapeOf, shapeOfTemplate, type Segment } from '../model/path/segments.js';
import { matchTemplate } from '../model/path/template.js';
import { formatPlace, type Problems } from '../model/problem.js';
import type { Domain, Form, Route } from '../model/route.js';
import { isShortened } from './order.js';

/** Whether two routes can be registered at the same time. */
type Coexist = (a: Route, b: Route) => boolean;

function domainKey(domain: Domain | undefined): string {
  return domain ? (domain.variable ?? shapeOfTemplate(domain.template)) : '';
}

function identityOf(route: Route): string {
  const path = route.segments.map(shapeOf).join('/');
  const { domain, schemes, port, when, priority, fallback } = route;
  if (!domain && !schemes && !port && when.length === 0 && !priority && !fallback) return path;
  const conditions = [domainKey(domain), schemes?.toSorted(), port, when.map(callableKey).sort()];
  return JSON.stringify([path, conditions, priority, fallback]);
}

/** Two routes that nothing tells apart overlap, and have the same kinds of segments. */
export function mayHaveDuplicates(forms: readonly Form[]): boolean {
  const areAlike = ({ segments: a }: Form, { segments: b }: Form): boolean =>
    a.length === b.length && a.every(({ kind }, index) => kind === b[index]!.kind);
  for (const form of forms) for (const other of form.after) if (areAlike(form, other)) return true;
  return false;
}

/** Reports routes that nothing tells apart, and returns the routes without the later of each pair. */
export function dropDuplicates(routes: Route[], coexist: Coexist, problems: Problems): Route[] {
  const seen = new Map<string, Route[]>();
  return routes.filter((route) => {
    const alike = remember(seen, identityOf(route), () => []);
    const first = alike.find(
      (other) =>
        other.methods.some((method) => route.methods.includes(method)) && coexist(other, route),
    );
    if (!first) return alike.push(route);
    problems.error(
      'duplicate-route',
      route.place,
      `${describeRoute(route)} is a duplicate of ${describeRoute(first)} at ${formatPlace(first.place)}.`,
      'Change the path or method of one, or tell them apart with @where, @domain or @env.',
    );
    return false;
  });
}

function sameHandler(a: Route, b: Route): boolean {
  return a.controller === b.controller && a.action === b.action;
}

/** Takes an implied name off each route that would share it. A name that is given outright goes first. */
export function settleImpliedNames(routes: Route[], coexist: Coexist, problems: Problems): Route[] {
  if (!routes.some(({ hasImpliedName }) => hasImpliedName)) return routes;
  const owners = groupBy(
    routes.filter(({ hasImpliedName }) => !hasImpliedName),
    ({ name }) => name,
  );
  return routes.map((route) => {
    if (!route.hasImpliedName) return route;
    const namesakes = remember(owners, route.name, () => []);
    const owner = namesakes.find((other) => !sameHandler(other, route) && coexist(other, route));
    if (!owner) {
      namesakes.push(route);
      return route;
    }
    problems.note(
      'duplicate-name',
      route.place,
      `${route.action} stays unnamed, since "${route.name}" belongs to ${owner.action} at ${formatPlace(owner.place)}.`,
      'Give it another @name, or give its class a name prefix.',
    );
    return { ...route, name: undefined };
  });
}

export function checkNames(routes: Route[], coexist: Coexist, problems: Problems): void {
  const seen = new Map<string, Route[]>();
  for (const route of routes) {
    if (route.name === undefined) continue;
    const namesakes = remember(seen, route.name, () => []);
    if (namesakes.some((other) => sameHandler(other, route))) continue;
    const first = namesakes.find((other) => coexist(other, route));
    if (!first) namesakes.push(route);
    else {
      problems.error(
        'duplicate-name',
        route.place,
        `The name "${route.name}" of ${route.action} already belongs to ${first.action} at ${formatPlace(first.place)}.`,
        'Rename one, or give its class a name prefix with @name.',
      );
    }
  }
}

/** Reports each route whose every request is taken by routes before it. */
export function checkReachable(forms: Form[], envDecided: boolean, problems: Problems): void {
  const hiddenBy = new Map<Route, Route>();
  for (const form of forms) {
    const rival = form.after.length > 0 ? hiderOf(form, envDecided) : undefined;
    if (rival && !isShortened(form)) hiddenBy.set(form.route, rival);
  }
  if (hiddenBy.size === 0) return;
  for (const form of forms) {
    if (isShortened(form) && !hiderOf(form, envDecided)) hiddenBy.delete(form.route);
  }
  for (const [route, rival] of hiddenBy) {
    problems.error(
      'unreachable-route',
      route.place,
      `${describeRoute(route)} can never be reached: ${describeRoute(rival)} at ${formatPlace(rival.place)} answers first.`,
      'Narrow the other route, or put this one before it with @priority.',
    );
  }
}

function hiderOf(form: Form, envDecided: boolean): Route | undefined {
  const covering = form.after
    .filter(
      (other) => covers(other, form) && (envDecided || within(form.route.env, other.route.env)),
    )
    .map((other) => other.route);
  const all = form.route.methods.every((method) =>
    covering.some((other) => answers(other.methods, method)),
  );
  return all ? covering[0] : undefined;
}

/** Whether a limit allows nothing that `outer` does not. Undefined is no limit. */
function within(
  inner: readonly string[] | undefined,
  outer: readonly string[] | undefined,
): boolean {
  return !outer || (inner?.every((value) => outer.includes(value)) ?? false);
}

/** Whether `wide` certainly matches every request that `narrow` does. */
function covers(wide: Form, narrow: Form): boolean {
  const [a, b] = [wide.route, narrow.route];
  if (a.domain && domainKey(a.domain) !== domainKey(b.domain)) return false;
  if (!within(b.schemes, a.schemes) || (a.port !== undefined && a.port !== b.port)) return false;
  if (!within(a.when.map(callableKey), b.when.map(callableKey))) return false;
  for (const [index, segment] of wide.segments.entries()) {
    const other = narrow.segments[index];
    if (segment.kind === 'rest') {
      if (segment.pattern === undefined) return true;
      if (other?.kind === 'rest') return other.pattern === segment.pattern;
      return other !== undefined && segment.pattern === '.+';
    }
    if (!other || other.kind === 'rest' || !coversSegment(segment, other)) return false;
  }
  return wide.segments.length === narrow.segments.length;
}

function coversSegment(wide: Segment, narrow: Segment): boolean {
  if (wide.kind === 'param' && wide.pattern === undefined) return true;
  if (narrow.kind === 'literal') {
    if (wide.kind === 'param') return wholeValue(wide.pattern!).test(narrow.text);
    if (wide.kind === 'mixed') return !!matchTemplate(wide.template, narrow.text, 'segment');
  }
  return shapeOf(wide) === shapeOf(narrow);
}
