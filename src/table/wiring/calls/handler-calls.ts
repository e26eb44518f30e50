import { unique } from '../../../base/collections.js';
import type { ScopedRoute } from '../../../model/layer.js';
import { routeVariables } from '../../../model/listing.js';
import type { Callable, Middleware } from '../../../model/route.js';
import { definitionOf } from '../../../symbols/definitions.js';
import { noteParameterConstraints } from '../../audit/lost-constraints.js';
import type { Context } from '../../context.js';
import type { Piece } from '../../layers/addresses.js';
import type { DraftedController } from '../../layers/drafting.js';
import type { DraftedHandler } from '../../layers/handlers.js';
import { contentTypeOf } from '../../results/content-type.js';
import { returnsData } from '../../results/returns-data.js';
import type { MiddlewareResolver } from '../middleware.js';
import type { Role } from '../name-lookup.js';
import { isWebSocket } from '../route-options.js';
import { bindArguments, bindProvider } from './bind-arguments.js';
import { placeOf, type BindingSite } from './binding-site.js';
import { typedParameters, type TypedParameter } from './parameter-types.js';
import { attachSchemas } from './schemas.js';
import { callOf } from './sending.js';
import { attachTransform } from './transforms.js';
import { guessesOf } from './unfilled.js';

/** Decides how each handler is called: its arguments, its schemas, and who sends its result. */
export class Calls {
  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly context: Context,
  ) {}

  /** Completes all the routes of one handler. */
  attach(made: ScopedRoute[], source: DraftedController, drafted: DraftedHandler): void {
    const { problems, sources, finders, providers } = this.context;
    const current = definitionOf(drafted.current, sources);
    const handler = current === drafted.current ? drafted : { ...drafted, current };
    const variables = made.map(({ route }) => routeVariables(route).map(({ name }) => name));
    const routeKeys =
      made.length === 1 && !made[0]!.route.defaults
        ? variables[0]!
        : unique([
            ...variables.flat(),
            ...made.flatMap(({ route }) => Object.keys(route.defaults ?? {})),
          ]);
    let typed: TypedParameter[] | undefined;
    const parameters = (): TypedParameter[] => (typed ??= typedParameters(handler, sources));
    const find = ({ value, place }: Piece, role: Role): Callable | undefined =>
      problems.attempt(place, () =>
        this.middleware.callable(value, { file: place.file, source }, role),
      );
    if (!made.every(({ route }) => isWebSocket(route))) {
      this.#checkShape(handler);
      noteParameterConstraints(handler, problems);
    }

    made.forEach(({ route, scope }, index) => {
      const site: BindingSite = {
        handler,
        parameters,
        route,
        scope,
        variables: variables[index]!,
        routeKeys,
        finders,
        providers,
        sources,
        problems,
      };
      if (route.middleware.some(({ token }) => token !== undefined))
        route.middleware = route.middleware.map((step) => withProvider(step, site));
      // A WebSocket plugin calls the handler itself.
      if (isWebSocket(route)) return;
      if (current.member.array) route.isList = true;
      if (scope.validate) attachSchemas(site, (edit) => find(edit, 'schema'));
      const bound = bindArguments(site);
      const guesses = bound ? undefined : guessesOf(site);
      if (guesses) route.guesses = guesses;
      route.call = callOf(bound, site);
      attachTransform(site, (edit) => find(edit, 'transform'));
      if (route.call) {
        route.call.contentType = contentTypeOf(route, scope);
        route.call.returnsData = returnsData(route.call, handler, sources);
      }
      for (const { key, place } of scope.modelKeys ?? []) {
        if (finders.has(key!)) continue;
        const hint = `Put @bind('${key}') on the function that finds it, or leave the key out.`;
        problems.note('unbound-parameter', place, `Nothing finds a model for {${key}}.`, hint);
      }
    });
  }

  /** Reports what is routed as a handler, but could not answer as one. */
  #checkShape(handler: DraftedHandler): void {
    const { action, callable, current } = handler;
    const { array, returnsFunction, behaviour } = current.member;
    const refuse = (message: string, hint: string): void =>
      this.context.problems.error('invalid-handler', placeOf(handler), message, hint);
    if (array && callable.construct) {
      refuse(
        `${action} is an array on an instance, but a route's steps are needed before any is built.`,
        'Make it static, or make it a method and name the others in @middleware.',
      );
    } else if (returnsFunction && !behaviour?.answers) {
      refuse(
        `${action} returns a function, so it makes a handler but is none itself.`,
        `Put the comment on a constant that calls it: export const handler = ${handler.name}(…).`,
      );
    }
  }
}

/** Binds a provider that `@middleware` names. It has to give a value, unless it can only throw or return nothing. */
function withProvider(step: Middleware, site: BindingSite): Middleware {
  if (step.token === undefined) return step;
  const provider = site.providers.get(step.token)!;
  const { behaviour, wrapped } = provider.handler.current.member;
  const isVoid = behaviour !== undefined && !wrapped && !behaviour.returns && !behaviour.answers;
  return { ...step, provided: bindProvider(provider, isVoid, step.place, site) };
}
