import { posix } from 'node:path';
import type { Expression } from '../../model/expression.js';
import { guardsOf } from '../../model/guards.js';
import type { Place } from '../../model/problem.js';
import type { Guard } from '../../model/results/handler-notes.js';
import type { Callable, Middleware, Route } from '../../model/route.js';
import type { Context } from '../context.js';
import type { CommentReadings } from '../layers/comment-readings.js';
import { GuardNames } from '../wiring/guard-names.js';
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
  readonly #names: GuardNames;

  constructor(
    middleware: MiddlewareResolver,
    private readonly readings: CommentReadings,
    private readonly context: Context,
  ) {
    this.#names = new GuardNames(middleware, context);
  }

  of(route: Route, origin: Origin): Guard[] {
    const guards = guardsOf(route);
    return this.context.settings.securitySchemes.flatMap((scheme) =>
      this.#names.among(guards, scheme, origin).map(({ step, callable, place }) => ({
        scheme,
        scopes: step ? argumentsOf(step).flatMap((argument) => scopesIn(argument, place)) : [],
        isSilent: this.#isSilent(callable),
        place,
      })),
    );
  }

  #isSilent(callable: Callable): boolean {
    const { responses, refusals } = answersOf(callable, this.readings, this.context.sources);
    return (
      !refusals.some(({ status }) => status === 401) &&
      !responses.some(({ status, type, mediaType }) => status === '401' && (type ?? mediaType))
    );
  }
}
