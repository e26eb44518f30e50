import { posix } from 'node:path';
import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { BY_IDENTITY, spellSuffixes, type Expression } from '../../model/expression.js';
import { providersIn } from '../../model/listing.js';
import type { Place } from '../../model/problem.js';
import type { Guard } from '../../model/results/handler-notes.js';
import type { Callable, Middleware, Route } from '../../model/route.js';
import { parseMiddlewareUse } from '../../tags/syntax/middleware-use.js';
import type { Context } from '../context.js';
import type { CommentReadings } from '../layers/comment-readings.js';
import type { MiddlewareResolver } from '../wiring/middleware.js';
import type { Origin } from '../wiring/name-lookup.js';
import { answersOf } from './other-functions.js';

/**
 * Asks for the type of a constant such as `Scope.Admin`, since that literal type gives its value.
 */
function constantIn(expression: Expression, place: Place): Guard['scopes'][0] {
  const { head, suffixes } = expression.kind === 'chain' ? expression : { head: expression };
  if (head.kind !== 'reference' || head.import.package) return null;
  const { from, export: name } = head.import;
  const keys = name === '*' ? [] : [name];
  for (const suffix of suffixes ?? []) {
    if (!('member' in suffix)) return null;
    keys.push(suffix.member);
  }
  const module = JSON.stringify(`./${posix.basename(from).replace(/(\.[cm]?)tsx?$/, '$1js')}`);
  const written = `(typeof import(${module}))${keys.map((key) => `[${JSON.stringify(key)}]`).join('')}`;
  return { ...place, file: from, of: 'text', written };
}

function scopesIn(expression: Expression, place: Place): Guard['scopes'] {
  switch (expression.kind) {
    case 'value':
      return typeof expression.value === 'string' ? [expression.value] : [];
    case 'list':
      return expression.items.flatMap((item) => scopesIn(item, place));
    case 'spread':
      return scopesIn(expression.of, place);
    case 'map':
      return expression.entries.flatMap(([key, value]) =>
        /^scopes?$/.test(key) ? scopesIn(value, place) : [],
      );
    default:
      return [constantIn(expression, place)];
  }
}

function argumentsOf({ args, made }: Middleware): Expression[] {
  const suffixes = made?.kind === 'chain' ? made.suffixes : [];
  return args ?? suffixes.flatMap((suffix) => ('args' in suffix ? suffix.args : []));
}

/**
 * Finds which of a route's middleware and providers are listed in `openapi.security`, even where
 * the route names them by an alias.
 */
export class Guards {
  readonly #tests = new Map<string, (step: Middleware) => boolean>();

  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly readings: CommentReadings,
    private readonly context: Context,
  ) {}

  of(route: Route, origin: Origin): Guard[] {
    const running = route.middleware.filter((step) => !step.onlyTerminates);
    return this.context.settings.securitySchemes.flatMap((scheme) => [
      ...this.#stepsFor(scheme, running, origin, []).map((step) => ({
        scheme,
        scopes: argumentsOf(step).flatMap((argument) => scopesIn(argument, step.place)),
        isSilent: this.#isSilent(step.callable),
        place: step.place,
      })),
      ...providersIn(route)
        .filter(
          ({ key, provider }) =>
            scheme === key || scheme === (provider.member ?? provider.import.name),
        )
        .map(({ provider }) => ({
          scheme,
          scopes: [],
          isSilent: this.#isSilent(provider),
          place: route.place,
        })),
    ]);
  }

  #isSilent(callable: Callable): boolean {
    const { responses, refusals } = answersOf(callable, this.readings, this.context.sources);
    return (
      !refusals.some(({ status }) => status === 401) &&
      !responses.some(({ status, type, mediaType }) => status === '401' && (type ?? mediaType))
    );
  }

  /**
   * The route's middleware that `name` refers to. For a middleware group, the route has to have
   * every member.
   */
  #stepsFor(name: string, steps: Middleware[], origin: Origin, via: string[]): Middleware[] {
    const members = via.includes(name)
      ? undefined
      : this.context.settings.middlewareGroups.get(name);
    if (!members) return steps.filter(remember(this.#tests, name, () => this.#test(name, origin)));
    const found = members.map((member) => this.#stepsFor(member, steps, origin, [...via, name]));
    return found.every((own) => own.length > 0) ? found.flat() : [];
  }

  #test(text: string, origin: Origin): (step: Middleware) => boolean {
    const isNamed = (step: Middleware): boolean => step.name === text || step.label === text;
    try {
      const { name, suffixes: own } = parseMiddlewareUse(text);
      if (own.length > 0) return (step) => step.name === name && hasArguments(step, text);
      if (!this.middleware.knows(name, origin)) return isNamed;
      const { id, suffixes } = this.middleware.target(name, origin);
      // Two aliases may call one factory, as with passport's strategies.
      const variant = spellSuffixes(suffixes, BY_IDENTITY);
      return (step) =>
        isNamed(step) || (step.id === id && (step.variant ?? '').startsWith(variant));
    } catch (error) {
      // A route that uses the name reports what is wrong with it.
      if (error instanceof InputError) return isNamed;
      throw error;
    }
  }
}

/** Whether a step has the arguments of `auth:api` or `auth('api')`. */
function hasArguments({ label }: Middleware, text: string): boolean {
  const words = (use: string): string => use.match(/[^\s:(),'"]+/g)!.join(' ');
  return words(label) === words(text);
}
