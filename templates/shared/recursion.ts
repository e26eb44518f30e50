import { DEEPEST, tooDeep } from './brackets.js';
import { child, fail, isFields, mustBe, type Fields, type State, type Validator } from './validators.js';

const NO_FIELDS = {};

interface Attempt {
  parsed: unknown;
  issues: State['issues'];
  distance: number;
}

/** Limits the depth. It checks each object once however many members of unions lead to it, so time is linear. */
function recursive(validator: Validator<unknown>): Validator {
  return (value, state) => {
    if (typeof value !== 'object' || value === null) return validator(value, state);
    const { part, key, path, trial, memo } = state;
    if (path.length >= DEEPEST) throw tooDeep(part, key);
    if (!trial) return validator(value, state);

    const attempts = (memo.get(validator) as Map<object, Attempt> | undefined) ?? new Map<object, Attempt>();
    memo.set(validator, attempts);
    let attempt = attempts.get(value);
    if (!attempt) {
      const own = { ...state, issues: [], trial: { distance: 0 } };
      attempt = { parsed: validator(value, own), issues: own.issues, distance: own.trial.distance };
      attempts.set(value, attempt);
    }
    trial.distance += attempt.distance;
    state.issues.push(...attempt.issues);
    return attempt.parsed;
  };
}

/** A validator that is declared further down, as those of recursive types are. */
export function lazy(find: () => Validator<unknown>): Validator {
  let entered: unknown = NO_FIELDS;
  return recursive((value, state) => {
    if (typeof value === 'object' && !(value instanceof Blob)) return find()(value, state);
    // Text may stand for a list of one, so `type N = number | N[]` would wrap it without end.
    if (entered === value) return fail(state, 'is not a list');
    const outer = entered;
    entered = value;
    try {
      return find()(value, state);
    } finally {
      entered = outer;
    }
  });
}

/** For `unknown` and `any`. Only the depth is checked, and `__proto__` is dropped. */
export const anything: Validator = recursive((value, state) => {
  if (value === undefined) return mustBe('anything', value, state);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (state.onObject && isFields(value)) return state.onObject(value, NO_FIELDS, anything);
  let output = value as Fields;
  for (const [key, inner] of Object.entries(value)) {
    if (typeof inner !== 'object' && key !== '__proto__') continue;
    const kept = key === '__proto__' ? undefined : child(key, inner, anything, state);
    if (kept === inner) continue;
    if (output === value) output = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Fields;
    if (kept === undefined) delete output[key];
    else output[key] = kept;
  }
  return output;
});
