import { guardsOf, type Guard } from '../../model/guards.js';
import type { ScopedRoute } from '../../model/layer.js';
import { describeRoute } from '../../model/listing.js';
import { suggest } from '../../text/suggest.js';
import { series } from '../../text/words.js';
import type { Context } from '../context.js';
import type { DraftedController } from '../layers/drafting.js';
import { addingTag } from '../wiring/calls/binding-site.js';
import { GuardNames } from '../wiring/guard-names.js';
import type { MiddlewareResolver } from '../wiring/middleware.js';
import type { Origin } from '../wiring/name-lookup.js';

/** Holds each route to the option `requireGuard`: it runs one of those guards, or it has `@access public`. */
export class RequiredGuards {
  readonly #names: GuardNames;

  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly context: Context,
  ) {
    this.#names = new GuardNames(middleware, context);
  }

  check({ route, scope }: ScopedRoute, source: DraftedController): void {
    const { settings, problems } = this.context;
    const origin = { file: source.controller.file, source };
    const guards = guardsOf(route);
    const found = settings.requiredGuards.flatMap((name) => this.#find(name, guards, origin));
    const access = scope.access?.at(-1);
    // Other tools' comments have "Public", "public - anyone may read" and "Public/Private".
    const isPublic = /^public(?![\w-]|\s*[/|])/i.test(access?.value ?? '');
    const guard = found.find(({ isOptional }) => !isOptional);
    if (guard && isPublic && !guard.step?.isGlobal) {
      problems.note(
        'unguarded-route',
        route.place,
        `${route.action} runs ${guard.name} but is under @access public, so nothing would report the loss of that guard.`,
        'Write @access private on it.',
      );
    }
    if (guard || isPublic) return;

    const wanted = series(settings.requiredGuards, 'or');
    const [optional] = found;
    const guardTag = `@middleware ${optional?.name ?? settings.requiredGuards[0]}`;
    const handler = source.handlers.find(({ action }) => action === route.action);
    const fixes = [guardTag, '@access public'].flatMap((text) =>
      handler && route.place.file === route.controller.file ? addingTag(text, handler, route) : [],
    );
    problems.error(
      'unguarded-route',
      route.place,
      optional
        ? `${describeRoute(route)} is open: it injects ${optional.name} only into a parameter that may go without.`
        : `${describeRoute(route)} is open: requireGuard asks for ${wanted}.`,
      { hint: `Guard it with ${guardTag}, or write @access public if anyone may call it.`, fixes },
    );
  }

  /** Reports `name` too, unless it is a guard to this controller or to some other. */
  #find(name: string, guards: readonly Guard[], origin: Origin): Guard[] {
    const { settings, problems, middlewareExports, providers } = this.context;
    const found = this.#names.among(guards, name, origin);
    const word = name.split(/[:(]/)[0]!;
    const isKnown = found.length > 0 || this.middleware.resolves(word, origin);
    problems.expect(settings.placeInConfig('requireGuard', word), name, isKnown, () => ({
      code: 'unknown-middleware',
      message: `requireGuard lists "${name}", which is no middleware, alias, group or provider's token.`,
      hint: suggest(
        word,
        [
          ...providers.keys(),
          ...middlewareExports.keys(),
          ...settings.aliases.keys(),
          ...settings.middlewareGroups.keys(),
        ].filter((other) => other !== word),
        'Name a guard as @middleware would.',
      ),
    }));
    return found;
  }
}
