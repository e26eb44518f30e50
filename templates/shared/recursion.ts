import { DEEPEST, tooDeep } from './brackets.js';
import { child, fail, isFields, mustBe, type State, type Validator } from './validators.js';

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
  let isInText = false;
  return recursive((value, state) => {
    if (typeof value === 'object' && !(value instanceof Blob)) return find()(value, state);
    // Text may stand for a list of one, so `type N = number | N[]` would wrap it without end.
    if (isInText) return fail(state, 'is not a list');
    isInText = true;
    try {
      return find()(value, state);
    } finally {
      isInText = false;
    }
  });
}

const NO_FIELDS = {};

/** For `unknown` and `any`. Only the depth is checked. */
export const anything: Validator = recursive((value, state) => {
  if (value === undefined) return mustBe('anything', value, state);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (state.onObject && isFields(value)) return state.onObject(value, NO_FIELDS, anything);
  for (const inner of Object.values(value)) if (typeof inner === 'object') child('', inner, anything, state);
  return value;
});
