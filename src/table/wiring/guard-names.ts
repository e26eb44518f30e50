import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { BY_IDENTITY, spellSuffixes } from '../../model/expression.js';
import type { Guard } from '../../model/guards.js';
import { parseMiddlewareUse } from '../../tags/syntax/middleware-use.js';
import type { Context } from '../context.js';
import type { MiddlewareResolver } from './middleware.js';
import type { Origin } from './name-lookup.js';

type Test = (guard: Guard) => boolean;

/**
 * Finds the guards that a name in the config stands for, as in `requireGuard` or
 * `openapi.security`, under whichever alias a route has them.
 */
export class GuardNames {
  readonly #tests = new Map<string, Test>();

  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly context: Context,
  ) {}

  /** Those of a route's `guards` that `name` refers to. Of a group, the route has to have every member. */
  among(guards: readonly Guard[], name: string, origin: Origin, via: string[] = []): Guard[] {
    const members = via.includes(name)
      ? undefined
      : this.context.settings.middlewareGroups.get(name);
    if (!members) return guards.filter(remember(this.#tests, name, () => this.#test(name, origin)));
    const found = members.map((member) => this.among(guards, member, origin, [...via, name]));
    return found.every((own) => own.length > 0) ? found.flat() : [];
  }

  #test(text: string, origin: Origin): Test {
    const isNamed: Test = ({ name, step, callable, provided }) =>
      name === text ||
      step?.label === text ||
      (provided !== undefined && text === (callable.member ?? callable.import.name));
    try {
      const { name, suffixes: own } = parseMiddlewareUse(text);
      if (own.length > 0)
        return ({ step }) => step?.name === name && wordsOf(step.label) === wordsOf(text);
      if (!this.middleware.knows(name, origin)) return isNamed;
      const { id, suffixes, token } = this.middleware.target(name, origin);
      if (token !== undefined) return (guard) => isNamed(guard) || guard.provided?.key === token;
      // Two aliases may call one factory, as with passport's strategies.
      const variant = spellSuffixes(suffixes, BY_IDENTITY);
      return (guard) =>
        isNamed(guard) || (guard.step?.id === id && (guard.step.variant ?? '').startsWith(variant));
    } catch (error) {
      // A route that uses the name reports what is wrong with it.
      if (error instanceof InputError) return isNamed;
      throw error;
    }
  }
}

/** The same for `auth:api` and `auth('api')`. */
function wordsOf(use: string): string {
  return use.match(/[^\s:(),'"]+/g)!.join(' ');
}
