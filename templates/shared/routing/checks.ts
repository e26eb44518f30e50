import { isThenable, type Callback } from '../callback.js';
import type { Params } from '../exchange.js';
import { check, originOf } from '../framework.js';
import { variable } from './setup.js';

export type Patterns = Record<string, RegExp>;

/** The settings of the app whose routes are being registered. */
export const routing = { ignoresCase: false };

export function where(patterns: Patterns): Callback {
  const entries = Object.entries(patterns);
  return check((params) => entries.every(([name, pattern]) => pattern.test(params[name] ?? '')));
}

export function defaults(values: Record<string, string>): Callback {
  const entries = Object.entries(values);
  return check((params) => {
    for (const [name, value] of entries) if (!params[name]) params[name] = value;
    return true;
  });
}

/** Makes a function that matches text against `{name}.{ext}`, and adds what it finds to `params`. */
function compile(
  template: string,
  patterns: Patterns,
  isHost: boolean,
): (text: string, params: Params) => boolean {
  // Text and names take turns.
  const parts = template.split(/\{([^}]+)\}/);
  const names = parts.filter((_, index) => index % 2 === 1);
  const { ignoresCase } = routing;
  const literal = (text: string): string =>
    text
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/[a-z]/gi, (char) =>
        ignoresCase ? `[${char.toLowerCase()}${char.toUpperCase()}]` : char,
      );
  const source = parts.map((part, index) => {
    if (index % 2 === 0) return literal(part);
    // A parameter cannot hold the separator before it, so x-y-z divides at the last dash.
    const separator = index > 1 ? literal(parts[index - 1] ?? '') : '';
    const free = isHost ? '[^.]+' : separator ? `(?:(?!${separator})[^])+` : '[^]+';
    const pattern = new Map(Object.entries(patterns)).get(part);
    return `(?<p${(index - 1) / 2}>${pattern?.source.slice(1, -1) ?? free})`;
  });
  const unicode = Object.values(patterns).some((pattern) => pattern.unicode);
  const regex = new RegExp(`^${source.join('')}$`, (unicode ? 'u' : '') + (isHost ? 'i' : ''));
  return (text, params) => {
    const match = regex.exec(text);
    if (match) names.forEach((name, index) => (params[name] = match.groups?.[`p${index}`]));
    return match !== null;
  };
}

/** Reads a segment that the router cannot express out of the parameter that stands in for it. */
export function segment(standIn: string, template: string, patterns: Patterns = {}): Callback {
  const match = compile(template, patterns, false);
  return check((params) => {
    const text = params[standIn] ?? '';
    delete params[standIn];
    return match(text, params);
  });
}

export function host(template: string, patterns: Patterns = {}): Callback {
  const match = compile(template, patterns, true);
  return check((params, request) =>
    match(
      originOf(request)
        .host.toLowerCase()
        .replace(/\.?(?::\d*)?$/, ''),
      params,
    ),
  );
}

/** A host from an environment variable, which is read once, when the routes are registered. */
export function hostFrom(name: string, otherwise?: string): Callback {
  const value = variable(name) ?? otherwise;
  if (value === undefined) throw new Error(`Set the environment variable ${name} to a host name.`);
  return host(value.replace(/:\d+$/, ''));
}

export function scheme(...schemes: string[]): Callback {
  return check((_params, request) => schemes.includes(originOf(request).scheme.toLowerCase()));
}

export function port(expected: number): Callback {
  return check((_params, request) => {
    const origin = originOf(request);
    return (
      Number(/:(\d+)$/.exec(origin.host)?.[1] ?? (origin.scheme === 'https' ? 443 : 80)) ===
      expected
    );
  });
}

export function when(predicate: (request: never) => unknown): Callback {
  return check((_params, request) => {
    const result = predicate(request as never);
    if (!isThenable(result)) return Boolean(result);
    // A promise is truthy, and would let every request in.
    result.then(undefined, () => undefined);
    throw new TypeError(`The @when predicate ${predicate.name} must not return a promise.`);
  });
}
