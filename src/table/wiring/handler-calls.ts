import { unique } from '../../base/collections.js';
import { editsOf, type ScopedRoute } from '../../model/layer.js';
import { routeVariables } from '../../model/listing.js';
import type { Callable, Finder, RequestPart, Route } from '../../model/route.js';
import type { Context } from '../context.js';
import type { Piece } from '../layers/addresses.js';
import type { Documents } from '../layers/comment-reader.js';
import type { DraftedController, DraftedHandler } from '../layers/drafting.js';
import { entriesOf } from '../layers/merged-settings.js';
import { bindArguments } from './bind-arguments.js';
import type { MiddlewareResolver } from './middleware.js';
import type { Role } from './name-lookup.js';
import { typedParameters, type TypedParameter } from './parameter-types.js';

/** Decides how each handler is called: its arguments, its schemas, and who sends its result. */
export class Calls {
  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly documents: Documents,
    private readonly context: Context,
  ) {}

  findersOf(handler: DraftedHandler): Finder[] {
    const { problems, sources } = this.context;
    const { callable, action, layers } = handler;
    const type = typedParameters(handler, this.documents, sources)[0]?.type ?? { kind: 'unknown' };
    return editsOf(
      layers.flatMap(({ edits }) => edits),
      'finds',
    ).flatMap(({ value, place }) => {
      if (!callable.construct) return { parameter: value, callable, type, place };
      problems.error(
        'invalid-tag',
        place,
        `@bind needs a function or a static method, but ${action} needs an instance.`,
        'Make it static.',
      );
      return [];
    });
  }

  /** Completes all the routes of one handler. */
  attach(made: ScopedRoute[], source: DraftedController, handler: DraftedHandler): void {
    const { problems, sources } = this.context;
    const variables = made.map(({ route }) => routeVariables(route).map(({ name }) => name));
    const offered =
      made.length === 1 && !made[0]!.route.defaults
        ? variables[0]!
        : unique([
            ...variables.flat(),
            ...made.flatMap(({ route }) => Object.keys(route.defaults ?? {})),
          ]);
    let typed: TypedParameter[] | undefined;
    const parameters = (): TypedParameter[] =>
      (typed ??= typedParameters(handler, this.documents, sources));
    const find = ({ value, place }: Piece, role: Role): Callable | undefined =>
      problems.attempt(place, () =>
        this.middleware.callable(value, { file: place.file, source }, role),
      );

    made.forEach(({ route, scope }, index) => {
      if (scope.validate) {
        const schemas = [...entriesOf(scope.validate)].map(([part, edit]) => [
          part as RequestPart,
          find(edit, 'schema'),
        ]);
        route.validate = Object.fromEntries(schemas) as Route['validate'];
      }
      const site = {
        handler,
        parameters,
        scope,
        variables: variables[index]!,
        offered,
        defaults: route.defaults,
        validated: route.validate,
        finders: this.context.finders,
        problems,
      };
      const bound = bindArguments(site);
      if (bound) route.call = { arguments: bound };

      const transform = scope.transform?.at(-1);
      if (!transform) return;
      if (route.call && !answersForItself(route))
        route.call.transform = find(transform, 'transform');
      else {
        const isOwn = handler.layers.some((layer) => layer.edits.includes(transform));
        const message = `${handler.action} answers for itself, so @transform cannot apply to it.`;
        problems[isOwn ? 'error' : 'warn'](
          'invalid-tag',
          transform.place,
          message,
          "Return the value from a handler that does not take the framework's response.",
        );
      }
    });
  }
}

function answersForItself({ call }: Route): boolean {
  return call?.arguments.some(({ from }) => from === 'response' || from === 'context') ?? true;
}
