import { oneOf, scalar } from './scalars.js';
import { child, fail, fieldOf, fieldsOf, mustBe, type State, type Validator } from './validators.js';

export const aNull = scalar(
  'null',
  (value) => value === null,
  (text, { isText }) => (isText && (text === '' || text === 'null') ? null : undefined),
);

/** For `never` and `undefined`. */
export const nothing = scalar('left out', () => false);

/** A state in which to try a member. A spread that adds keys takes many times as long as this. */
export function trialOf(state: State, onUnknown = state.onUnknown): State & Required<Pick<State, 'trial'>> {
  return Object.assign({}, state, { issues: [], onUnknown, trial: { distance: 0 } });
}

/** Of the members that fit, the one that drops the fewest fields, and then converts the least. */
export function anyOf(...members: Validator<unknown>[]): Validator {
  return (value, state) => {
    if (state.onObject) return members.forEach((member) => member(value, { ...state, issues: [] }));
    let best: { parsed: unknown; distance: number } | undefined;
    const failures: { member: Validator<unknown>; issue: State['issues'][0] }[] = [];
    for (const member of members) {
      const attempt = trialOf(state);
      const parsed = member(value, attempt);
      const [issue] = attempt.issues;
      if (issue) failures.push({ member, issue });
      else if (!best || attempt.trial.distance < best.distance) best = { parsed, distance: attempt.trial.distance };
      if (best?.distance === 0) break;
    }
    if (best && state.trial) state.trial.distance += best.distance;
    if (best) return best.parsed;

    // The client has meant a member that is of the value's kind.
    const meant = failures.filter(({ issue }) => issue.expected === undefined || issue.depth > state.path.length);
    const distinct = (texts: unknown[], separator: string): string => [...new Set(texts)].join(separator);
    const [first, second] = meant;
    if (!first || value === undefined) {
      const kinds = failures.map(({ issue }) => issue.expected);
      return mustBe(distinct(kinds, ' or '), value, state);
    }
    if (state.trial) return void state.issues.push(first.issue);
    if (!second) return first.member(value, state);
    const messages = meant.map(({ issue }) => issue.message);
    return fail(state, typeof value === 'object' ? 'fits no member of its union' : distinct(messages, ', or '));
  };
}

export function nullable(validator: Validator<unknown>): Validator {
  const either = anyOf(validator, aNull);
  return (value, state) => {
    if (value === null) return value;
    if (state.isText) return either(value, state);
    const before = state.issues.length;
    const parsed = validator(value, state);
    const issue = state.issues[before];
    if (issue?.expected === undefined || issue.depth > state.path.length) return parsed;
    state.issues.pop();
    return mustBe(`${issue.expected} or null`, value, state);
  };
}

type Tag = string | number | boolean;

/** A discriminated union: the value of the field `name` says which member is meant. */
export function taggedBy(name: string, ...members: [tags: Tag | Tag[], member: Validator<unknown>][]): Validator {
  const byTag = new Map(members.flatMap(([tags, member]) => [tags].flat().map((tag) => [tag, member] as const)));
  const tags = oneOf(...byTag.keys());
  return (sent, state) => {
    const value = fieldsOf(sent, state);
    if (!value) return mustBe('an object', sent, state);
    if (state.onObject) return byTag.forEach((member) => member(value, state));
    return byTag.get(child(name, fieldOf(value, name), tags, state) as Tag)?.(value, state);
  };
}
