import { RequestError, type Issue } from './problems.js';

/** Checks a value against a declared type, and gives it as that type. What needs no change is not copied. */
export interface Validator<T = never> {
  (value: unknown, state: State): unknown;
  /** Only a type. `never` fits any parameter, and stands for the type that the validator was generated from. */
  readonly output?: T;
}

/** How a part of the request spells its values. */
export interface Encoding {
  /** They are text, as in a query or a form, and are converted. */
  isText: boolean;
  /** The items of a list that stands in one piece of text, as `a,b` does in a path. */
  itemsOf?: ((text: string) => string[]) | undefined;
  /** What a value holds as JSON, as a part of a form may. */
  jsonOf?: ((value: unknown) => unknown) | undefined;
}

/** The state of checking one value of a request. */
export interface State extends Encoding {
  part: Issue['in'];
  key: string | undefined;
  path: (string | number)[];
  /** `expected` is set where a value is of the wrong kind, and `depth` is the length of its path. */
  issues: (Issue & { depth: number; expected: string | undefined })[];
  /** What becomes of a field that its type lacks. By default it is dropped. */
  onUnknown?: Validator<unknown> | undefined;
  skipsDefaults?: boolean;
  /** Set while a member of a union is tried. `distance` counts dropped fields and converted values. */
  trial?: { distance: number };
  /** Where it is set, an object is not checked, and this is told how it would be. */
  onObject?: (object: Fields, declared: Record<string, Validator<unknown>>, others: Validator<unknown>) => void;
  /** What validators remember until the whole value is checked. */
  memo: Map<unknown, unknown>;
}

export type Fields = Record<string, unknown>;

export function parse<T>(
  value: unknown,
  validator: Validator<T>,
  part: Issue['in'],
  key: string | undefined,
  { isText, itemsOf, jsonOf }: Encoding,
): T {
  const state: State = { part, key, isText, itemsOf, jsonOf, path: [], issues: [], memo: new Map() };
  const parsed = validator(value, state);
  if (state.issues.length === 0) return parsed as T;
  const issues = state.issues.map(({ name, message }) => ({ in: part, name, message }));
  throw new RequestError(400, issues);
}

export function fail(state: State, message: string, expected?: string): undefined {
  const { part, key, path } = state;
  // A key may be as long as the body, and would stand in every issue under it.
  const keys = state.trial ? [] : [key ?? [], path].flat().map((each) => String(each).slice(0, 100));
  state.issues.push({ in: part, name: keys.length > 0 ? keys.join('.') : part, message, expected, depth: path.length });
  return undefined;
}

export function mustBe(expected: string, value: unknown, state: State): undefined {
  return value === undefined ? fail(state, 'is required') : fail(state, `must be ${expected}`, expected);
}

/** Whether there is no use in looking further: one issue rules out a member of a union, and a client gets 100. */
export function hasEnough({ issues, trial }: State): boolean {
  return issues.length >= (trial ? 1 : 100);
}

/** Checks a field or an item. */
export function child(key: string | number, value: unknown, validator: Validator<unknown>, state: State): unknown {
  state.path.push(key);
  const parsed = validator(value, state);
  state.path.pop();
  return parsed;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The object that a value is or stands for. A file is none. */
export function fieldsOf(value: unknown, { jsonOf }: Encoding): Fields | undefined {
  const fields = jsonOf && (typeof value === 'string' || value instanceof Blob) ? jsonOf(value) : value;
  return isFields(fields) ? fields : undefined;
}

export function fieldOf(holder: unknown, key: string): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.prototype.hasOwnProperty.call(holder, key);
  return has ? (holder as Fields)[key] : undefined;
}

export const aString: Validator<string> = (value, state) =>
  typeof value === 'string' ? value : mustBe('a string', value, state);

/** For a value that is not checked, but has to be there. */
export const present: Validator = (value, state) => (value === undefined ? fail(state, 'is required') : value);

export function optional<T>(validator: Validator<T>): Validator<[T] extends [never] ? never : T | undefined> {
  return (value, state) => (isLeftOut(value, validator, state) ? undefined : validator(value, state));
}

/** A form sends a blank input as "", which counts as left out unless the field takes text. */
export function isLeftOut(value: unknown, validator: Validator<unknown>, state: State): boolean {
  if (value !== '' || !state.isText || state.path.length === 0) return value === undefined;
  const blank: State = { ...state, issues: [], trial: { distance: 0 } };
  return Array.isArray(validator(value, blank)) || blank.issues[0]?.expected !== undefined;
}

/** `others` checks the fields that are not declared by name, as an index signature does. */
export function objectOf(declared: Record<string, Validator<unknown>>, others = unknownField): Validator {
  const [names, validators] = [Object.keys(declared), Object.values(declared)];
  return (sent, state) => {
    const input = fieldsOf(sent, state);
    if (!input) return mustBe('an object', sent, state);
    if (state.onObject) return state.onObject(input, declared, others);
    let output = input;
    let next = 0;
    let isInOrder = true;
    // Fields mostly come in the order of their type, and `for…in` reads those twice as fast as a lookup does.
    for (const key in input) {
      isInOrder = key === names[next] && Object.prototype.hasOwnProperty.call(input, key);
      if (!isInOrder) break;
      output = withChecked(input, output, key, input[key], validators[next++]!, state);
    }
    for (; next < names.length; next++)
      output = withChecked(input, output, names[next]!, fieldOf(input, names[next]!), validators[next]!, state);
    if (isInOrder || hasEnough(state)) return output;
    // An own `__proto__` is dropped, since `Object.assign` would make it the prototype of a copy.
    for (const key of Object.keys(input))
      if (!fieldOf(declared, key) && input[key] !== undefined)
        output = withChecked(input, output, key, input[key], key === '__proto__' ? () => undefined : others, state);
    return output;
  };
}

/** Checks a field of `input`. The first field that changes makes `output` a copy. */
function withChecked(
  input: Fields,
  output: Fields,
  key: string,
  value: unknown,
  validator: Validator<unknown>,
  state: State,
): Fields {
  const parsed = hasEnough(state) ? value : child(key, value, validator, state);
  if (parsed === value) return output;
  const copy = output === input ? { ...input } : output;
  if (parsed === undefined) delete copy[key];
  else copy[key] = parsed;
  return copy;
}

export const unknownField: Validator<unknown> = (value, state) => state.onUnknown?.(value, state);
