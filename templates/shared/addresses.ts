import { textFormat } from './formats.js';
import type { Rule } from './rules.js';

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

export const ipv4Format: Rule = textFormat('an IPv4 address', isIpv4);

export const ipv6Format: Rule = textFormat('an IPv6 address', isIpv6);
