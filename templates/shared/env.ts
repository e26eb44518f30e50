import type { Options } from './options.js';

export function variable(name: string): string | undefined {
  const runtime = globalThis as { process?: { env?: Record<string, string | undefined> } };
  return runtime.process?.env?.[name] || undefined;
}

export function inEnv({ env }: Options, ...names: string[]): boolean {
  const active = String(env ?? variable('APP_ENV') ?? variable('NODE_ENV') ?? '').split(',');
  return active.some((name) => names.includes(name.trim().toLowerCase()));
}

/** Makes what only the routes of some environments use. In any other environment, nothing reads the result. */
export function onlyIf<T>(isRegistered: boolean, make: () => T): T {
  return isRegistered ? make() : (undefined as T);
}
