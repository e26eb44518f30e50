import type { Callback } from './callbacks.js';
import { matcher, type Patterns } from './conditions.js';
import { variable } from './env.js';
import { originOf } from './matching.js';
import { check } from './steps.js';

export function host(template: string, patterns: Patterns = {}): Callback {
  const match = matcher(template, patterns, { isHost: true });
  return check((params, request) => {
    const name = originOf(request).host.toLowerCase();
    return match(name.replace(/\.?(?::\d*)?$/, ''), params);
  });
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
    return Number(/:(\d+)$/.exec(origin.host)?.[1] ?? (origin.scheme === 'https' ? 443 : 80)) === expected;
  });
}
