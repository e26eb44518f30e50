import { InputError } from '../../base/errors.js';
import { checkRouteCount } from '../limits.js';
import { spansSegments } from './pattern.js';

export interface Variable {
  name: string;
  pattern?: string;
}

/** Text and parameters in turn: a host, or a segment such as `{name}.{ext}`. */
export type Template = (string | Variable)[];

export type Segment =
  | { kind: 'literal'; text: string }
  | { kind: 'mixed'; template: Template }
  | ({ kind: 'param'; optional?: boolean } & Variable)
  | ({ kind: 'rest' } & Variable);

export function variablesIn(template: Template): Variable[] {
  return template.filter((part) => typeof part !== 'string');
}

export function variablesOf(segments: readonly Segment[]): Variable[] {
  const variables: Variable[] = [];
  for (const segment of segments) {
    if (segment.kind === 'mixed') variables.push(...variablesIn(segment.template));
    else if (segment.kind !== 'literal') variables.push(segment);
  }
  return variables;
}

export function isOptional(segment: Segment | undefined): boolean {
  return segment?.kind === 'param' && segment.optional === true;
}

export function formatTemplate(template: Template): string {
  return template.map((part) => (typeof part === 'string' ? part : `{${part.name}}`)).join('');
}

export function formatSegment(segment: Segment): string {
  if (segment.kind === 'literal') return segment.text;
  if (segment.kind === 'mixed') return formatTemplate(segment.template);
  return `{${segment.name}${segment.kind === 'rest' ? '*' : segment.optional ? '?' : ''}}`;
}

/** The one spelling in which paths are shown: `/users/{id}/{tab?}`. */
export function formatPath(segments: readonly Segment[]): string {
  return `/${segments.map(formatSegment).join('/')}`;
}

/** The same for two segments that match the same requests, whatever their parameters are called. */
export function shapeOf(segment: Segment): string {
  if (segment.kind === 'literal') return segment.text.toLowerCase();
  if (segment.kind === 'mixed') return shapeOfTemplate(segment.template);
  return `{${segment.kind === 'rest' ? '*' : ''}:${segment.pattern ?? ''}}`;
}

export function shapeOfTemplate(template: Template): string {
  return template
    .map((part) => (typeof part === 'string' ? part.toLowerCase() : `{:${part.pattern ?? ''}}`))
    .join('');
}

export interface Refinements {
  patternOf: (variable: Variable) => string | undefined;
  hasDefault(name: string): boolean;
}

export function withPatterns(template: Template, { patternOf }: Refinements): Template {
  return template.map((part) =>
    typeof part === 'string' ? part : { name: part.name, pattern: patternOf(part) },
  );
}

/**
 * Applies patterns and defaults to a whole path. An optional parameter before its end gives two
 * paths, one with it and one without, so that optional parameters only ever come last.
 */
export function completePath(written: readonly Segment[], refinements: Refinements): Segment[][] {
  const segments = written.map((segment, index) =>
    refine(segment, index === written.length - 1, refinements),
  );
  let required = segments.length;
  for (; required > 0; required--) {
    const segment = segments[required - 1]!;
    if (segment.kind !== 'param') break;
    if (!segment.optional && !refinements.hasDefault(segment.name)) break;
    segments[required - 1] = { ...segment, optional: true };
  }
  if (!segments.some((segment, index) => index < required && isOptional(segment))) {
    return [segments];
  }

  let paths: Segment[][] = [[]];
  segments.forEach((segment, index) => {
    const forks = index < required && segment.kind === 'param' && segment.optional;
    paths = paths.flatMap((path) =>
      forks ? [[...path, { ...segment, optional: false }], path] : [[...path, segment]],
    );
    checkRouteCount(paths.length);
  });
  // Of /{a}/c and /{b}/c, the earlier parameter takes the value.
  const byShape = new Map(paths.toReversed().map((path) => [path.map(shapeOf).join('/'), path]));
  return [...byShape.values()].reverse();
}

function refine(segment: Segment, last: boolean, refinements: Refinements): Segment {
  if (segment.kind === 'literal') return segment;
  if (segment.kind === 'mixed') {
    return { kind: 'mixed', template: withPatterns(segment.template, refinements) };
  }
  const pattern = refinements.patternOf(segment);
  if (segment.kind === 'param' && !(pattern && spansSegments(pattern))) {
    return pattern === segment.pattern ? segment : { ...segment, pattern };
  }
  if (!last) {
    throw new InputError(
      'invalid-path',
      `{${segment.name}} takes in slashes, so nothing can follow it in the path.`,
      `Move it to the end, or write {${segment.name}} with no pattern to match one segment.`,
    );
  }
  if (pattern === undefined || pattern === '.*') return { kind: 'rest', name: segment.name };
  const orEmpty = isOptional(segment) ? `(?:${pattern})?` : pattern;
  return { kind: 'rest', name: segment.name, pattern: orEmpty };
}
