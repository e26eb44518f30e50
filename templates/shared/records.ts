import { sentAs } from './brackets.js';
import { anything } from './recursion.js';
import { fail, isFields, objectOf, unknownField, type State, type Validator } from './validators.js';

/** For the fields of an object that index signatures cover. Each has a type for its keys, and one for its values. */
export function indexed(...signatures: [keys: Validator<unknown>, values: Validator<unknown>][]): Validator {
  return (value, state) => {
    const key = state.path[state.path.length - 1];
    const results = signatures.filter(([keys]) => fits(key, keys, state)).map(([, values]) => values(value, state));
    return results.length > 0 ? results[0] : unknownField(value, state);
  };
}

function fits(key: unknown, keys: Validator<unknown>, state: State): boolean {
  const attempt: State = { ...state, isText: true, issues: [], trial: { distance: 0 } };
  keys(key, attempt);
  return attempt.issues.length === 0;
}

/** For the values of a record whose keys have constraints. */
export function keyedBy(keys: Validator<unknown>, values: Validator<unknown>): Validator {
  return (value, state) => {
    const key: State = { ...state, isText: true, issues: [] };
    keys(state.path[state.path.length - 1], key);
    return key.issues[0] ? fail(state, `is a key that ${key.issues[0].message}`) : values(value, state);
  };
}

export function recordOf(values: Validator<unknown>): Validator {
  // `byId[0]=x` looks like a list.
  const record = objectOf({}, values);
  return (value, state) => record((Array.isArray(value) && sentAs.get(value)) || value, state);
}

const noFields = objectOf({});

/** For `{}`, which any value fits but `null`. An object has no declared field. */
export const anyButNull: Validator = (value, state) => {
  if (value === null) return fail(state, 'must not be null', 'anything but null');
  return (isFields(value) ? noFields : anything)(value, state);
};
