import { InputError } from '../../base/errors.js';
import { checkRouteCount } from '../limits.js';
import { spansSegments, wholeValue } from './pattern.js';

export interface Variable {
  name: string;
  pattern?: string;
}

/** Text and parameters in turn: a host, or a segment such as `{name}.{ext}`. */
export type Template = (string | Variable)[];

export type Segment =
  | { kind: 'literal'; text: string }
  | ({ kind: 'mixed'; template: Template } & Defaulted)
  | ({ kind: 'param'; optional?: boolean } & Variable)
  | ({
      kind: 'rest';
      /** The parameters that its value is divided into. */ template?: Template;
    } & Variable &
      Defaulted);

interface Defaulted {
  /** Where the path's last parameter has a default: the whole path without it. */
  shorter?: Segment[];
}

export function variablesIn(template: Template): Variable[] {
  return template.filter((part) => typeof part !== 'string');
}

export function variablesOf(segments: readonly Segment[]): Variable[] {
  const variables: Variable[] = [];
  for (const segment of segments) {
    if (segment.kind === 'mixed') variables.push(...variablesIn(segment.template));
    else if (segment.kind === 'rest' && segment.template)
      variables.push(...variablesIn(segment.template));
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

/** A key that is equal for segments that match the same requests, such as `{id}` and `{slug}`. */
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
  const required = markOptionalEnd(segments, refinements);
  if (!segments.some((segment, index) => index < required && isOptional(segment))) {
    return [withShorter(segments, refinements)];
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
  return [...byShape.values()].reverse().map((path) => withShorter(path, refinements));
}

/** Makes the parameters at the end optional where they have a default. Returns how many segments are not. */
function markOptionalEnd(segments: Segment[], refinements: Refinements): number {
  let required = segments.length;
  for (; required > 0; required--) {
    const segment = segments[required - 1]!;
    if (segment.kind !== 'param') break;
    if (!segment.optional && !refinements.hasDefault(segment.name)) break;
    segments[required - 1] = { ...segment, optional: true };
  }
  return required;
}

/** Lets a default stand in for a last parameter that is a catch-all, or only a part of its segment. */
function withShorter(segments: Segment[], refinements: Refinements): Segment[] {
  const index = segments.findLastIndex((segment) => !isOptional(segment));
  const segment = segments[index];
  if (segment?.kind !== 'mixed' && segment?.kind !== 'rest') return segments;
  const last = segment.kind === 'mixed' ? segment.template.at(-1)! : segment;
  if (typeof last === 'string' || !refinements.hasDefault(last.name)) return segments;
  const takesNothing = last.pattern === undefined || wholeValue(last.pattern).test('');
  if (segment.kind === 'rest' && takesNothing) return segments;

  const shorter = segments.slice(0, index);
  if (segment.kind === 'mixed') {
    const template = segment.template.slice(0, -1);
    const before = template.at(-1);
    // The separator goes when the parameter does.
    if (typeof before === 'string') template.splice(-1, 1, before.replace(/[.,;:_~+=@|-]$/, ''));
    shorter.push(...segmentOf(template.filter((part) => part !== '')));
  }
  markOptionalEnd(shorter, refinements);
  return segments.with(index, { ...segment, shorter: withShorter(shorter, refinements) });
}

function segmentOf(template: Template): Segment[] {
  const [only] = template;
  if (template.length > 1) return [{ kind: 'mixed', template }];
  if (only === undefined) return [];
  if (typeof only === 'string') return [{ kind: 'literal', text: only }];
  return [{ kind: only.pattern && spansSegments(only.pattern) ? 'rest' : 'param', ...only }];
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

const PLAIN_TEXT = /^(?:[\w.~@ -]|[^\p{ASCII}\s])+$/u;

/** Whether a segment is text that every router takes as it is. */
export function isNativeLiteral(segment: Segment): segment is Segment & { kind: 'literal' } {
  return segment.kind === 'literal' && PLAIN_TEXT.test(segment.text);
}
