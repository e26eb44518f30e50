import { isThenable, type Callback, type Params } from './callbacks.js';
import type { Settings } from './options.js';
import { check } from './steps.js';

export type Patterns = Record<string, RegExp>;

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
export function matcher(
  template: string,
  patterns: Patterns,
  { isHost, ignoresCase }: { isHost?: boolean; ignoresCase?: boolean },
): (text: string, params: Params) => boolean {
  // Text and names take turns.
  const parts = template.split(/\{([^}]+)\}/);
  const names = parts.filter((_, index) => index % 2 === 1);
  const literal = (text: string): string =>
    text
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/[a-z]/gi, (char) => (ignoresCase ? `[${char.toLowerCase()}${char.toUpperCase()}]` : char));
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
export function segment(options: Settings, standIn: string, template: string, patterns: Patterns = {}): Callback {
  const match = matcher(template, patterns, { ignoresCase: options.ignoresCase });
  return check((params) => {
    const text = params[standIn] ?? '';
    delete params[standIn];
    return match(text, params);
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
