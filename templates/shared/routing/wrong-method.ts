import { problemText } from '../failures/problems.js';
import type { Options } from './setup.js';

/** How a wrong method is refused: with `problem` as the body, where there is one. */
export interface Refusing {
  problem: string | undefined;
}

export function refusingBy({ methodNotAllowed, errors }: Options): Refusing | undefined {
  return methodNotAllowed ? { problem: errors && problemText(405) } : undefined;
}

/** What to answer when routes have the path but only for other methods, or else undefined. */
export function wrongMethod(
  method: string,
  served: readonly string[],
): { status: 204 | 405; allow: string } | undefined {
  const common = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
  const allowed = [...new Set([...common, ...[...served].sort()])].filter(
    (name) => served.includes(name) || (name === 'HEAD' && served.includes('GET')),
  );
  if (allowed.length === 0 || allowed.includes(method)) return undefined;
  return { status: method === 'OPTIONS' ? 204 : 405, allow: allowed.join(', ') };
}
