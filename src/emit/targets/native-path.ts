import { patternsOf } from '../../model/listing.js';
import {
  formatTemplate,
  isNativeLiteral,
  variablesIn,
  variablesOf,
  type Segment,
  type Template,
} from '../../model/path/segments.js';
import type { Form, Route } from '../../model/route.js';
import { call, literal, patterns, quote } from '../code/literals.js';

/*
 * Routers agree on plain text and on a parameter that is a whole segment, and on little else.
 * Any other segment is registered as a parameter, and a check reads it.
 */

export interface NativePath {
  /** Text, and parameters as `:name`. */
  parts: string[];
  /** The name of the catch-all at its end. */
  rest?: string;
}

const PLAIN_NAME = /^[A-Za-z_]\w*$/;

/** A segment as every router spells it, or undefined where they differ. */
function nativePart(segment: Segment | undefined): string | undefined {
  if (segment?.kind === 'param')
    return PLAIN_NAME.test(segment.name) ? `:${segment.name}` : undefined;
  return segment && isNativeLiteral(segment) ? segment.text : undefined;
}

function templateOf(segment: Segment): Template {
  if (segment.kind === 'mixed') return segment.template;
  return [segment.kind === 'literal' ? segment.text : { name: segment.name }];
}

/** The name of the parameter that stands in for a segment: `book_id` for `{book-id}`. */
function standInFor({ segments, defaults = {} }: Route, index: number): string {
  const wishes = segments.map((segment, at) => {
    const name = variablesIn(templateOf(segment))
      .map((variable) => variable.name)
      .join('_')
      .replace(/\W/g, '_');
    return /^[A-Za-z]/.test(name) ? name : `part${at + 1}`;
  });
  const taken = [
    ...variablesOf(segments).map(({ name }) => name),
    ...Object.keys(defaults),
    ...wishes.slice(0, index),
  ];
  let name = wishes[index]!;
  while (taken.includes(name)) name += `_${index + 1}`;
  return name;
}

/** How a form's segment is registered; undefined for a catch-all and past the end. */
export function partAt({ segments, route }: Form, index: number): string | undefined {
  const segment = segments[index];
  if (segment === undefined || segment.kind === 'rest') return undefined;
  return nativePart(segment) ?? `:${standInFor(route, index)}`;
}

/** The defaults for the parameters that a form lacks, or whose value may be empty. */
function missingDefaults({ route, segments }: Form): [string, string][] {
  if (!route.defaults) return [];
  const given = variablesOf(segments.filter((each) => each.kind !== 'rest' || each.template)).map(
    ({ name }) => name,
  );
  return Object.entries(route.defaults).filter(([name]) => !given.includes(name));
}

export function hasChecks(form: Form): boolean {
  const { domain, schemes, port, when } = form.route;
  if (
    domain ||
    schemes ||
    port !== undefined ||
    when.length > 0 ||
    missingDefaults(form).length > 0
  )
    return true;
  return form.segments.some(
    (segment) =>
      nativePart(segment) === undefined ||
      (segment.kind === 'param' && segment.pattern !== undefined),
  );
}

/** A form's path for the router, and the checks for all that the router does not test. */
export function toNative(
  form: Form,
  { helper, options }: { helper: (name: string) => string; options: () => string },
): { path: NativePath; checks: string[] } {
  const { segments, route } = form;
  const path: NativePath = { parts: [] };
  const checks: string[] = [];
  const tested: [string, string][] = [];

  segments.forEach((segment, index) => {
    const divide = (standIn: string, template: Template): void => {
      const where = patterns(patternsOf(variablesIn(template)));
      checks.push(
        call(helper('segment'), options(), quote(standIn), quote(formatTemplate(template)), where),
      );
    };
    if ('pattern' in segment && segment.pattern !== undefined && !('template' in segment))
      tested.push([segment.name, segment.pattern]);
    if (segment.kind !== 'rest') {
      const native = nativePart(segment);
      const part = native ?? partAt(form, index)!;
      path.parts.push(part);
      if (native === undefined) divide(part.slice(1), templateOf(segment));
      return;
    }
    path.rest = PLAIN_NAME.test(segment.name) ? segment.name : 'rest_';
    checks.push(call(helper('rest'), quote(path.rest)));
    if (segment.template) divide(path.rest, segment.template);
    else if (path.rest !== segment.name)
      divide(path.rest, [{ name: segment.name, pattern: '[^]*' }]);
  });

  if (tested.length > 0) checks.push(call(helper('where'), patterns(tested)));
  addOriginChecks(checks, route, helper);
  const defaults = missingDefaults(form);
  if (defaults.length > 0)
    checks.push(call(helper('defaults'), literal(Object.fromEntries(defaults))));
  return { path, checks };
}

function addOriginChecks(
  checks: string[],
  { domain, schemes, port }: Route,
  helper: (name: string) => string,
): void {
  if (domain) {
    const text = formatTemplate(domain.template);
    checks.push(
      domain.variable
        ? call(helper('hostFrom'), quote(domain.variable), text ? quote(text) : undefined)
        : call(helper('host'), quote(text), patterns(patternsOf(variablesIn(domain.template)))),
    );
  }
  if (schemes) checks.push(call(helper('scheme'), ...schemes.map(quote)));
  if (port !== undefined) checks.push(call(helper('port'), String(port)));
}
