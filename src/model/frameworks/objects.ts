import type { FrameworkObject } from './framework.js';
import { FRAMEWORKS } from './index.js';

const OBJECTS = new Map(
  Object.values(FRAMEWORKS).flatMap(({ parameters }) => Object.entries(parameters)),
);
const TYPE_PACKAGES = Object.values(FRAMEWORKS).flatMap(({ typePackages }) => typePackages);

/** Whether an import, such as `hono/types`, is from a framework's own types. */
export function isFrameworkImport(from: string): boolean {
  return TYPE_PACKAGES.some((name) => from === name || from.startsWith(`${name}/`));
}

/** The object that a parameter is named for. An unused one may start with `_`. */
export function objectNamed(name: string): FrameworkObject | undefined {
  return OBJECTS.get(name[0] === '_' ? name.slice(1) : name);
}

/** Whether a variable has a response's usual name, such as `res` or `reply`. */
export function isResponseName(name: string): boolean {
  return OBJECTS.get(name) === 'response';
}

/** The object that the name of a type speaks of, as in `AuthedRequest` or `Context<Env>`. */
export function objectTyped(type: string): FrameworkObject | undefined {
  const name = /^[\w$.]*/.exec(type)![0];
  if (/(?:Request|Req|IncomingMessage)$/.test(name)) return 'request';
  if (/(?:Response|Reply)$/.test(name)) return 'response';
  if (/(?:Context|Ctx)$/.test(name)) return 'context';
  return /\bNext(?:Function)?$/.test(name) ? 'next' : undefined;
}
