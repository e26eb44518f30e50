import { nest, sentAs } from './brackets.js';
import { anything } from './recursion.js';
import { fail, isFields, type Fields, type Validator } from './validators.js';

/** Keeps the fields that the type lacks. */
export function keepUnknown(validator: Validator<unknown>): Validator {
  return (value, state) => validator(value, { ...state, onUnknown: anything });
}

/** Refuses the fields that the type lacks. */
export function rejectUnknown(validator: Validator<unknown>): Validator {
  return (value, state) => validator(value, { ...state, onUnknown: (_, inner) => fail(inner, 'is not allowed') });
}

/** For what a `@from…` tag names. It fills in no default, and treats JSON that holds no object as text. */
export function lenient<T>(validator: Validator<T>): Validator<T> {
  return (value, state) => {
    const holdsNoObject = [value].flat().every((item) => typeof item !== 'object' || item === null);
    return validator(value, { ...state, skipsDefaults: true, isText: state.isText || holdsNoObject });
  };
}

/** For a whole part that is optional. A request without a query still has an empty one, which counts as none. */
export function optionalPart(validator: Validator<unknown>): Validator {
  return (value, state) => {
    const parsed = validator(value, state);
    const isLeftOut = isFields(value) && Object.keys(value).length === 0 && state.issues.splice(0).length > 0;
    return isLeftOut ? undefined : parsed;
  };
}

/** Gives headers, which arrive in lower case, the names that their type declares. */
export function spelledAs(names: string[], validator: Validator<unknown>): Validator {
  const spellings = new Map(names.map((name) => [name.toLowerCase(), name]));
  return (headers, state) => {
    const entries = Object.entries(headers as Fields).map(([name, value]) => [spellings.get(name) ?? name, value]);
    return validator(Object.fromEntries(entries), state);
  };
}

/** For a type that takes keys such as `page[size]` as they were sent. Only the fields in `nested` hold brackets. */
export function flatExcept(nested: string[], validator: Validator<unknown>): Validator {
  return (value, state) => {
    const flat = isFields(value) && sentAs.get(value);
    return validator(flat ? nest(flat, state.part, nested) : value, state);
  };
}
