import { child, fail, hasEnough, isFields, mustBe, type Encoding, type State, type Validator } from './validators.js';

/** In text, a value that stands once is a list of one, and `a[0]=x&a[1]=y` is a list of two. */
export function itemsOf(value: unknown, { isText, itemsOf: split }: Encoding): unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  if (!isText || value === undefined || value === null) return undefined;
  if (typeof value === 'string' && split) return split(value);
  if (!isFields(value) || Symbol.toStringTag in value) return [value];
  return Object.keys(value).every((key) => /^\d+$/.test(key)) ? Object.values(value) : undefined;
}

function list(
  validatorAt: (index: number, length: number) => Validator<unknown>,
  complaintAbout?: (length: number) => string | false,
): Validator {
  return (value, state) => {
    const input = itemsOf(value, state);
    if (!input) return mustBe('a list', value, state);
    const complaint = complaintAbout?.(input.length);
    if (complaint) return fail(state, complaint);
    // In a union, a member that takes the value as it is wins a tie.
    if (state.trial && input !== value) state.trial.distance += 1e-9;
    let output = input;
    for (let index = 0; index < input.length && !hasEnough(state); index++) {
      const item = child(index, input[index], validatorAt(index, input.length), state);
      if (item === input[index]) continue;
      if (output === input) output = [...input];
      output[index] = item;
    }
    return output;
  };
}

export function arrayOf(item: Validator<unknown>): Validator {
  return list(() => item);
}

/** A parameter that is a list of plain values. It has one issue, however many of its items are wrong. */
export function listOf(item: Validator<unknown>): Validator {
  const array = arrayOf(item);
  return (value, state) => {
    const items: State = { ...state, issues: [], trial: { distance: 0 } };
    const parsed = array(value, items);
    const [issue] = items.issues;
    if (!issue) return parsed;
    return mustBe(issue.depth > 0 ? `a list in which each item is ${issue.expected}` : 'a list', value, state);
  };
}

interface TupleTraits {
  /** How many of the first items have to be there. Default: all. */
  required?: number;
  /** For any further items. */
  more?: Validator<unknown>;
  /** The items after those. */
  tail?: Validator<unknown>[];
}

export function tupleOf(items: Validator<unknown>[], traits: TupleTraits = {}): Validator {
  const { required = items.length, more, tail = [] } = traits;
  const least = required + tail.length;
  const range = more ? `at least ${least}` : least < items.length ? `${least} to ${items.length}` : `${least}`;
  const complaint = `must have ${range} item${/^\D*1$/.test(range) ? '' : 's'}`;
  return list(
    (index, length) => (tail[index - length + tail.length] ?? items[index] ?? more)!,
    (length) => (length < least || (!more && length > items.length)) && complaint,
  );
}
