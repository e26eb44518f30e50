import { InputError } from '../../base/errors.js';
import { escapeRegex, spansSegments } from './pattern.js';
import { isOptional, variablesIn, type Segment, type Template } from './segments.js';
import { checkTemplate, patternFor } from './template.js';

/** A path, and then each shorter one that it matches by leaving out its last parameter. */
export function shorterPaths(path: Segment[]): Segment[][] {
  const paths: Segment[][] = [];
  for (let segments: Segment[] | undefined = path; segments;) {
    paths.push(segments);
    const last: Segment | undefined = segments.at(-1);
    segments = isOptional(last)
      ? segments.slice(0, -1)
      : last && 'shorter' in last
        ? last.shorter
        : undefined;
  }
  return paths;
}

function takesSlashes(segment: Segment): boolean {
  return (
    segment.kind === 'mixed' &&
    variablesIn(segment.template).some(({ pattern }) => pattern && spansSegments(pattern))
  );
}

/**
 * For a path such as `/{id:.+}.html`, the catch-all that matches where the value has slashes. The path
 * itself stays as specific as it is for a value that has none.
 */
export function widerPath(segments: readonly Segment[]): Segment[] | undefined {
  const from = segments.findIndex(takesSlashes);
  if (from < 0) return undefined;
  const parts = segments.slice(from).flatMap((segment, index) => {
    if (segment.kind === 'rest') {
      throw new InputError(
        'invalid-path',
        `{${segment.name}*} follows a parameter that takes in slashes, so nothing tells where it starts.`,
        'Remove one of the two, or use a pattern such as [^/]+ for one segment.',
      );
    }
    return [...(index > 0 ? ['/'] : []), ...withinSegment(segment)];
  });
  const template: Template = [];
  for (const part of parts) {
    const last = template.at(-1);
    if (typeof part === 'string' && typeof last === 'string') template.splice(-1, 1, last + part);
    else template.push(part);
  }
  checkTemplate(template);
  const name = variablesIn(template)[0]!.name;
  return [
    ...segments.slice(0, from),
    { kind: 'rest', name, pattern: patternFor(template), template },
  ];
}

/**
 * Turns a segment into parts of a template that spans several segments. Its plain parameters still
 * match no slash.
 */
function withinSegment(segment: Exclude<Segment, { kind: 'rest' }>): Template {
  if (segment.kind === 'literal') return [segment.text];
  const template = segment.kind === 'mixed' ? segment.template : [segment];
  return template.map((part, index) => {
    if (typeof part === 'string') return part;
    const before = template[index - 1];
    const free =
      index > 1 && typeof before === 'string' ? `(?:(?!${escapeRegex(before)})[^/])+` : '[^/]+';
    return { name: part.name, pattern: part.pattern ?? free };
  });
}

/** Whether a path is what `widerPath` has made. */
export function isWidened(segments: readonly Segment[]): boolean {
  const last = segments.at(-1);
  return last?.kind === 'rest' && last.template !== undefined;
}
