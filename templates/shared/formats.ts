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

/** Brackets may enclose an IPv6 host, and stand in a query, where browsers leave them as they are. */
function isUriReference(text: string): boolean {
  if (/[^\w!#$%&'()*+,./:;=?@[\]~-]|%(?![\da-f]{2})/i.test(text)) return false;
  const [, authority = '', path = '', rest = ''] = /^(?:[^:/?#]+:)?(?:\/\/([^/?#]*))?([^?#]*)(.*)$/.exec(text)!;
  const server = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\](?::\d*)?|[^@[\]]*)$/.exec(authority);
  if (!server || /[[\]]/.test(path) || rest.indexOf('#') !== rest.lastIndexOf('#')) return false;
  return server[1] === undefined || isIpv6(server[1]);
}

export const uriReferenceFormat: Rule = textFormat('a URI or a relative reference', isUriReference);

export const uriFormat: Rule = textFormat('a URI', (text) => {
  if (!/^[a-z][a-z\d+.-]*:./i.test(text) || !isUriReference(text)) return false;
  // An address on the web has a host, and a port of digits if it has one.
  const isWeb = /^(?:https?|wss?|ftp):/i.test(text);
  return !isWeb || /^\w+:\/\/(?:[^/?#@]*@)?(?:\[[^\]]*\]|[^/?#:@]+)(?::\d*)?(?:[/?#]|$)/.test(text);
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

export const base64Format: Rule = textFormat(
  'base64 text',
  (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text),
);

export const patternFormat = (name: string, regex: RegExp): Rule => textFormat(name, (text) => regex.test(text));

function integerFormat(least: bigint, most: bigint): Rule {
  return {
    message: `must be from ${least} to ${most}`,
    test: (n) => (typeof n !== 'number' && typeof n !== 'bigint') || (n >= least && n <= most),
  };
}

const ONE = BigInt(1);

/** For `int32` and the like. */
export const signed = (bits: number): Rule => integerFormat(-ONE << BigInt(bits - 1), (ONE << BigInt(bits - 1)) - ONE);
export const unsigned = (bits: number): Rule => integerFormat(BigInt(0), (ONE << BigInt(bits)) - ONE);

function dateRule(message: string, test: (time: number) => boolean): Rule {
  return { message, test: (value) => !(value instanceof Date) || test(value.getTime()) };
}

export const notBefore = (first: string): Rule =>
  dateRule(`must not be before ${first}`, (at) => at >= Date.parse(first));
export const notAfter = (last: string): Rule => dateRule(`must not be after ${last}`, (at) => at <= Date.parse(last));
