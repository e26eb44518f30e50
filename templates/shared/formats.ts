import type { Rule } from './rules.js';
import { isCalendarDate } from './scalars.js';

/** It tests the text that was sent, which for a `Date` is not what the handler gets. */
export function textFormat(name: string, test: (text: string) => boolean): Rule {
  return {
    message: `must be ${name}`,
    test: (value, sent) => typeof sent !== 'string' || (value !== sent && !(value instanceof Date)) || test(sent),
  };
}

export const emailFormat: Rule = textFormat('an email address', (text) => {
  const [local = '', domain = '', more] = text.length <= 254 ? text.split('@') : [];
  const isLocal = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/.test(local);
  return isLocal && more === undefined && /^[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+$/i.test(domain);
});

export const uuidFormat: Rule = textFormat('a UUID', (text) =>
  /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
);

export const dateFormat: Rule = textFormat(
  'a date such as 2030-01-31',
  (text) => /^\d{4}-\d\d-\d\d$/.test(text) && isCalendarDate(text),
);

export const dateTimeFormat: Rule = textFormat(
  'a date and time such as 2030-01-31T12:00:00Z',
  (text) =>
    /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3])(?::[0-5]\d){2}(?:\.\d+)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i.test(text) &&
    isCalendarDate(text),
);

export const base64Format: Rule = textFormat(
  'base64 text',
  (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text),
);

export const patternFormat = (name: string, regex: RegExp): Rule => textFormat(name, (text) => regex.test(text));
