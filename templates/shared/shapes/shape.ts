/** Checks a value against a declared type, and gives it as that type. */
export interface Shape {
  /** Ends the sentence "It must be …". */
  expected(): string;
  /** Whether the value is of the right kind. It does not look inside. */
  admits(value: unknown, walk: Walk): boolean;
  /** Gives `MISFIT` where the value does not fit. What needs no change is not copied. */
  parse(value: unknown, walk: Walk): unknown;
  /** Where this is set, a value of that type fits as it is if it passes `rules`. */
  readonly primitive?: 'string' | 'number' | 'boolean' | undefined;
  readonly rules?: readonly Rule[];
}

/** A constraint. It lets a value of another kind pass, so that it can stand on a union. */
export interface Rule {
  message: string;
  test(value: unknown, sent: unknown, walk: Walk): boolean;
}

/** The state of checking one value. */
export interface Walk {
  /** The values are text, as in a query or a form, and are converted. */
  isText: boolean;
  /** The values are headers, whose names have no case and whose lists have commas. */
  isHeaders: boolean;
  unknownFields: 'strip' | 'reject' | 'keep';
  fillsDefaults: boolean;
  /** Each path is innermost first. */
  misfits: { path: (string | number)[]; message: string }[];
  depth: number;
  isTooDeep: boolean;
  /** A union is trying its members, so one misfit settles the matter and none is recorded. */
  isTrying: boolean;
  /** How far the value so far is from its type: undeclared fields count most, conversions a little. */
  distance: number;
  /** What each shape made of each object while members were tried. */
  tried?: Map<Shape, Map<unknown, { parsed: unknown; distance: number }>>;
  /** Numbers for the values that `uniqueItems` has seen, by object and by content. */
  seen?: Map<unknown, number>;
}

export const MISFIT = Symbol('misfit');

/** A request is told of no more faults than this. */
const MOST_MISFITS = 100;

/** Objects and lists may nest this deep. */
export const DEEPEST = 256;

export function misfit(walk: Walk, message: string): typeof MISFIT {
  if (!walk.isTrying) walk.misfits.push({ path: [], message });
  return MISFIT;
}

export function converted(walk: Walk, value: unknown): unknown {
  walk.distance += 1e-9;
  return value;
}

/** Puts the misfits from `first` on under a key. Returns whether there is no use in looking further. */
export function blame(walk: Walk, first: number, key: string | number): boolean {
  for (const { path } of walk.misfits.slice(first)) path.push(key);
  return walk.isTrying || walk.isTooDeep || walk.misfits.length >= MOST_MISFITS;
}

/** Steps into an object or a list, unless that is too deep. The caller steps out again. */
export function descend(walk: Walk): boolean {
  if (walk.depth >= DEEPEST) walk.isTooDeep = true;
  else walk.depth++;
  return !walk.isTooDeep;
}

/** Looks at each object once however many members lead to it, which keeps nested unions linear. */
export function remembering(shape: Shape): Shape {
  return {
    expected: () => shape.expected(),
    admits: (value, walk) => shape.admits(value, walk),
    parse(value, walk) {
      if (!walk.isTrying || typeof value !== 'object') return shape.parse(value, walk);
      const tried = (walk.tried ??= new Map());
      if (!tried.has(shape)) tried.set(shape, new Map());
      const results = walk.tried.get(shape)!;
      const before = walk.distance;
      const known = results.get(value);
      const parsed = known ? known.parsed : shape.parse(value, walk);
      if (known) walk.distance += known.distance;
      else results.set(value, { parsed, distance: walk.distance - before });
      return parsed;
    },
  };
}

/** A shape that is declared further down, as those of recursive types are. */
export function lazy(find: () => Shape): Shape {
  return remembering({
    expected: () => find().expected(),
    admits: (value, walk) => find().admits(value, walk),
    parse: (value, walk) => find().parse(value, walk),
  });
}
