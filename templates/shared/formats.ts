import type { Rule } from './rules.js';
import { isCalendarDate } from './scalars.js';

/** It tests the text that was sent, which for a `Date` is not what the handler gets. */
function textFormat(name: string, test: (text: string) => boolean): Rule {
  return {
    message: `must be ${name}`,
    test: (value, sent) => typeof sent !== 'string' || (value !== sent && !(value instanceof Date)) || test(sent),
  };
}

function isIpv4(text: string): boolean {
  return /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);
}

function isIpv6(text: string): boolean {
  if (text.length > 45) return false;
  // The last two groups may be written as an IPv4 address.
  const halves = text.replace(/(?<=:)[\d.]+$/, (tail) => (isIpv4(tail) ? '0:0' : tail)).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const isWhole = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isWhole && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

export const emailFormat: Rule = textFormat('an email address', (text) => {
  const [local = '', domain = '', more] = text.length <= 254 ? text.split('@') : [];
  const isLocal = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/.test(local);
  return isLocal && more === undefined && /^[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+$/i.test(domain);
});

export const uuidFormat: Rule = textFormat('a UUID', (text) =>
  /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
);

export const uriFormat: Rule = textFormat('a URI', (text) => {
  if (!/^[a-z][a-z\d+.-]*:[\w!#$%&'()*+,./:;=?@[\]~-]+$/i.test(text)) return false;
  return !/%(?![\da-f]{2})|^(?:https?|wss?|ftp):(?!\/\/[^/?#:])/i.test(text);
});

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

export const ipv4Format: Rule = textFormat('an IPv4 address', isIpv4);

export const ipv6Format: Rule = textFormat('an IPv6 address', isIpv6);
