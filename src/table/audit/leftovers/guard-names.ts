import { guardsOf } from '../../../model/guards.js';
import type { Route } from '../../../model/route.js';
import { kebabCase } from '../../../text/words.js';
import type { Leftover } from './libraries.js';

/*
 * Nothing shows what a guard checks but its name. So a leftover guard counts as replaced where the
 * route has a guard that shares a word with it.
 */

const FILLER = /^(?:guards?|middlewares?|only|requires?|required|use|is|has|check|ensure|with)$/;
const SIGN_IN =
  /^(?:auth[nz]?|authenticat\w+|authori[sz]\w+|jwt|bearer|token|session|login|logged|signed|user|oauth\d?|oidc|passport|apikey|key|secur\w+|protect\w*)$/;

/** The words of a name that tell one guard from another: `role` for `RolesGuard`. */
function wordsOf(name: string): string[] {
  const words = kebabCase(name).split('-');
  return words.filter((word) => word && !FILLER.test(word)).map((word) => word.replace(/s$/, ''));
}

/** A route's guards as `route:list` shows them, without those that every route has. */
function ownGuards({ middleware, call }: Route): string[] {
  return guardsOf({ middleware: middleware.filter(({ isGlobal }) => !isGlobal), call }).map(
    ({ name, step }) => step?.label ?? name,
  );
}

export function needsSignIn(route: Route): boolean {
  return ownGuards(route)
    .flatMap(wordsOf)
    .some((word) => SIGN_IN.test(word));
}

/**
 * Whether each thing that a decorator demands has a guard that is named like it. `auth` stands in
 * for `@Security('jwt')`, but not for the scope in `@Security('jwt', ['admin'])`, and a logger stands
 * in for neither.
 */
export function isGuardedAlike(route: Route, { use, foreign, isWrapped }: Leftover): boolean {
  const guards = ownGuards(route);
  const known = new Set([...guards, ...Object.keys(route.meta ?? {})].flatMap(wordsOf));
  const isNamed = (demand: string): boolean => wordsOf(demand).some((word) => known.has(word));
  const signsIn = needsSignIn(route);
  if (guards.length === 0) return false;

  const demands = use.args.map(({ text }) => text.split('.').at(-1)!);
  const takesCode = !isWrapped && /^(?:Middlewares|Use\w+)$/.test(foreign.name);
  const isMet = (demand: string): boolean =>
    isNamed(demand) ||
    (signsIn && wordsOf(demand).length > 0 && wordsOf(demand).every((word) => SIGN_IN.test(word)));
  if (takesCode) return demands.every(isMet);
  if (isWrapped) return isMet(use.name) && demands.every(isMet);
  if (foreign.name === 'Security') {
    const [scheme = '', ...scopes] = demands;
    return (signsIn || isNamed(scheme)) && scopes.every(isNamed);
  }
  return demands.length > 0 ? demands.every(isNamed) : signsIn;
}
