import { unique } from '../../base/collections.js';
import { HTTP_METHODS } from '../../model/methods.js';
import type { Environment, Findings } from '../reading/model.js';
import { ANY_OTHER } from '../reading/language/operators.js';
import { joinPaths, type Placement } from './placements.js';
import type { Probe } from './trace.js';

/** The segments of a path. One that holds a parameter lists values that may fit it. */
type Shape = (string | string[])[];

const UUID = '123e4567-e89b-42d3-a456-426614174000';
const NUMBERS = ['7', '42', '2024', '123456'];
const SAMPLES = [...NUMBERS, 'x', 'en', 'abc', 'a-b', 'a_1', '2024-01-31', 'a1'.repeat(12), UUID];

/** How many paths may come from crossing three patterns or more. */
const MOST_CROSSED = 20_000;

function valuesFor(segment: string, index: number): string[] {
  const pattern = /\((.+)\)/.exec(segment)?.[1];
  const filled = (value: string): string => segment.replace(/:\w+(?:\(.+?\))?|\*\w*/g, value);
  if (pattern === undefined) return [filled(`p${index}`)];
  try {
    const regex = new RegExp(`^(?:${pattern})$`, 'i');
    const fitting = [...pattern.split('|'), ...SAMPLES].filter(
      (it) => /^[\w-]+$/.test(it) && regex.test(it),
    );
    return unique([...fitting.flatMap((it) => [it, it.toUpperCase()]), `p${index}`]).map(filled);
  } catch {
    return [filled(`p${index}`)];
  }
}

function shapesOf({ prefixes, path }: Placement): Shape[] {
  const pending = new Set([joinPaths([...prefixes, path]).replaceAll('…', 'more')]);
  const shapes: Shape[] = [];
  for (const text of pending) {
    const optional = /\{([/.:*][^{}]*)\}|([/.]?:\w+(?:\([^)]*\))?)\?/.exec(text);
    if (optional && pending.size < 64) {
      for (const part of [optional[1] ?? optional[2]!, ''])
        pending.add(text.replace(optional[0], () => part));
      continue;
    }
    const segments = text.split('/').filter(Boolean);
    shapes.push(segments.map((it, index) => (/[:*]/.test(it) ? valuesFor(it, index) : it)));
  }
  return shapes;
}

/** The paths of a shape: its first values, and each other value in its place. */
function pathsOf(shape: Shape): string[] {
  const first = shape.map((segment) => (typeof segment === 'string' ? segment : segment[0]!));
  const others = shape.flatMap((segment, index) =>
    typeof segment === 'string' ? [] : segment.slice(1).map((value) => first.with(index, value)),
  );
  return [first, ...others].map((segments) => `/${segments.join('/')}`);
}

/** Requests that fit a placement's own path, and that are meant to fit no other. */
export function ownPaths(placement: Placement): string[] {
  return shapesOf(placement).flatMap(pathsOf);
}

/** `shape` with what `other` has in the place of its parameters; undefined where their text differs. */
function cross(shape: Shape, other: Shape): Shape | undefined {
  const crossed: Shape = [];
  for (const [index, own] of shape.entries()) {
    const theirs = other[index];
    if (typeof own !== 'string')
      crossed.push(typeof theirs === 'string' ? theirs : unique([...own, ...(theirs ?? [])]));
    else if (typeof theirs === 'string' && theirs.toLowerCase() !== own.toLowerCase())
      return undefined;
    else crossed.push(own);
  }
  return crossed;
}

export function environmentsOf({ environments }: Findings): Environment[] {
  return environments.size > 0
    ? unique([...environments, 'development', ANY_OTHER, undefined])
    : [ANY_OTHER];
}

/** Requests for every path, in which each literal segment is crossed into each parameter at its depth. */
export function probesFor(placements: readonly Placement[], environments: Environment[]): Probe[] {
  const byKey = (shapes: Shape[]): Map<string, Shape> =>
    new Map(shapes.map((it) => [JSON.stringify(it), it]));
  const written = [...byKey(placements.flatMap(shapesOf)).values()];
  const shapes = byKey(written);
  let done = 0;
  for (const shape of shapes.values()) {
    if (done++ >= written.length && shapes.size > MOST_CROSSED) break;
    if (shape.every((segment) => typeof segment === 'string')) continue;
    for (const other of written) {
      const crossed = cross(shape, other);
      if (crossed) shapes.set(JSON.stringify(crossed), crossed);
    }
  }
  const below = placements.filter(({ layer }) => layer.kind === 'use').flatMap(ownPaths);
  let paths = unique([
    ...[...shapes.values()].flatMap(pathsOf),
    ...below.map((it) => joinPaths([it, '/no-route'])),
  ]);
  const settings = new Set(placements.flatMap(({ layer }) => [...layer.router.settings]));
  if (settings.has('strict')) paths = paths.flatMap((it) => unique([it, it.replace(/\/?$/, '/')]));
  if (settings.has('caseSensitive'))
    paths = paths.flatMap((path) => {
      const segments = path.split('/');
      return unique([
        path,
        ...segments.map((it, index) => segments.with(index, it.toUpperCase()).join('/')),
      ]);
    });

  const methods = unique([
    ...HTTP_METHODS,
    ...placements.flatMap(({ layer }) => layer.method ?? []),
  ]);
  return environments.flatMap((environment) =>
    paths.flatMap((path) => methods.map((method) => ({ method, path, environment }))),
  );
}
