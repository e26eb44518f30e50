import { itemsOf } from './lists.js';
import { anyOf, trialOf } from './unions.js';
import { child, fieldOf, fieldsOf, hasEnough, isFields, optional, unknownField } from './validators.js';
import type { Fields, State, Validator } from './validators.js';

/** The arguments of an `objectOf`. */
type Shape = [declared: Record<string, Validator<unknown>>, others: Validator<unknown>];

/** For each object in a value, the object types that the members of a union have in its place. */
type Shapes = Map<unknown, Map<Shape[0], Shape[1]>>;

/** While a member is tried, leaves out a field that it does not declare, and counts that against it. */
const setAside: Validator<unknown> = (_, { trial }) => void (trial && trial.distance++);

function attempt(validator: Validator<unknown>, value: unknown, state: State) {
  const tried = trialOf(state, setAside);
  const parsed = validator(value, tried);
  return { parsed, distance: tried.trial.distance, fits: tried.issues.length === 0 };
}

/**
 * A union with several members that hold objects. As for the compiler, a value has to fit one member, and
 * any field that this member lacks has to fit another member that declares it.
 */
export function overlapping(...members: Validator<unknown>[]): Validator {
  const union = anyOf(...members);
  return (value, state) => {
    // Only the outermost union looks at what was set aside, which keeps time linear.
    if (state.onUnknown === setAside || state.onObject) return union(value, state);
    const { parsed, distance, fits } = attempt(union, value, state);
    if (!fits) return union(value, { ...state, onUnknown: setAside });
    if (state.trial) state.trial.distance += distance % 1;
    return distance < 1 ? parsed : restore(value, parsed, shapesIn(value, members, state), state);
  };
}

function shapesIn(value: unknown, validators: Validator<unknown>[], state: State): Shapes {
  const shapes: Shapes = new Map();
  const onObject: State['onObject'] = (object, declared, others) =>
    void shapes.set(object, (shapes.get(object) ?? new Map<Shape[0], Shape[1]>()).set(declared, others));
  const memo = new Map();
  for (const validator of validators) validator(value, Object.assign(trialOf(state), { memo, onObject }));
  return shapes;
}

/** Checks the fields of `sent` that `parsed` lacks, at any depth, and puts them back. */
function restore(given: unknown, parsed: unknown, shapes: Shapes, state: State): unknown {
  const sent = (isFields(parsed) && given !== parsed && fieldsOf(given, state)) || given;
  if (sent === parsed || typeof sent !== 'object') return parsed;
  if (Array.isArray(parsed)) {
    const items = itemsOf(sent, state) ?? [];
    return parsed.map((item, at) => child(at, items[at], (each) => restore(each, item, shapes, state), state));
  }
  const meant = narrowed(sent as Fields, [...(shapes.get(sent) ?? [])], state);
  const output = { ...(parsed as Fields) };
  for (const [key, value] of Object.entries(sent as Fields)) {
    const kept = fieldOf(parsed, key);
    if (kept === value || hasEnough(state)) continue;
    const check: Validator<unknown> = () => {
      const validators = meant.flatMap((shape) => validatorIn(shape, key, state) ?? []);
      if (kept !== undefined) return restore(value, kept, shapesIn(value, validators, state), state);
      return (validators.length > 0 ? optional(overlapping(...validators)) : unknownField)(value, state);
    };
    const checked = child(key, value, check, state);
    if (checked !== undefined && key !== '__proto__') output[key] = checked;
  }
  return output;
}

/** What checks the field at the end of the state's path, by its name or as an index signature. */
function validatorIn([declared, others]: Shape, key: string, state: State): Validator<unknown> | undefined {
  const named = fieldOf(declared, key) as Validator<unknown> | undefined;
  if (named || others === unknownField) return named;
  return attempt(others, null, state).distance < 1 ? others : undefined;
}

/** Leaves out the members that a literal field rules out, as `kind: 'cat'` rules out `{ kind: 'dog' }`. */
function narrowed(sent: Fields, all: Shape[], state: State): Shape[] {
  let shapes = all;
  for (const [key, value] of shapes.length > 1 ? Object.entries(sent) : []) {
    if (!all.some(([declared]) => isLiteral(fieldOf(declared, key) as Validator | undefined, state))) continue;
    state.path.push(key);
    const verdicts = shapes.map((shape) => {
      const validator = validatorIn(shape, key, state);
      return validator && attempt(validator, value, state).fits;
    });
    state.path.pop();
    if (verdicts.includes(true)) shapes = shapes.filter((_, at) => verdicts[at] !== false);
  }
  return shapes;
}

const literals = new WeakMap<Validator, boolean>();

/** Whether a type has only values such as `'cat'`, `true` and `null`: it refuses a sample of every wider kind. */
function isLiteral(validator: Validator | undefined, state: State): boolean {
  if (!validator) return false;
  const refuses = (sample: unknown): boolean => {
    const tried: State = { ...state, isText: false, path: [], issues: [], trial: { distance: 0 } };
    validator(sample, tried);
    return tried.issues[0]?.expected !== undefined && tried.issues[0].depth === 0;
  };
  if (!literals.has(validator))
    literals.set(validator, ['\0', Number.MAX_SAFE_INTEGER, new Date(0), []].every(refuses));
  return literals.get(validator)!;
}
