import { guardsOf } from '../../model/guards.js';
import type { ScopedRoute } from '../../model/layer.js';
import type { Place, Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { Member } from '../../model/source.js';
import type { Reading } from '../../tags/syntax/reading.js';
import type { Context } from '../context.js';
import type { DraftedController } from '../layers/drafting.js';

/* Warns of routes that are open, where something beside them says that they should not be. */

/** Other tools' tags that say that a route needs a login or a permission, such as `@security`. */
const AUTH_TAG =
  /^(?:(?:requires?|needs?|is|has|use|api|pre)?-?(?:auth(?:n|z|ed|enticated?|entication|ori[sz]ed?|ori[sz]ation)?|login|roles?|permissions?|scopes?|guard(?:s|ed)?|granted)[-_]?(?:required|allowed|only)?|secur(?:e|ed|ity)|restricted|admin(?:-?only)?|jwt|(?:api)?bearer-?auth)$/i;
const NO_DEMAND =
  /^[\s'"`(]*(?:(?:none|no|not|false|public|optional|anonymous|guest|any(?:one)?|everyone|all)\b|\[\s*\]|-\s*$)/i;

/** Decorators of tsoa, NestJS and routing-controllers that do nothing without their own router. */
const GUARD_DECORATOR = /^(?:Security|Middlewares|UseGuards|Roles|Authorized|UseBefore)$/;

function isOpen(route: Route): boolean {
  // What a global provider injects is global too.
  const middleware = route.middleware.filter(({ isGlobal }) => !isGlobal);
  return guardsOf({ middleware, call: route.call }).length === 0;
}

function warn(place: Place, mark: string, { action, middleware }: Route, problems: Problems): void {
  const hasGlobal = middleware.some(({ isGlobal }) => isGlobal);
  const others = middleware.length > 0 ? 'no middleware that runs before it' : 'no middleware';
  const lacks = hasGlobal ? 'only global middleware' : others;
  problems.warn(
    'unguarded-route',
    place,
    `${action} is marked "${mark}" but has ${lacks}.`,
    `${mark.split(' ')[0]} guards nothing here. Name the guard with @middleware${hasGlobal ? ', even if it is global' : ''}.`,
  );
}

export function checkAccess({ route, scope }: ScopedRoute, problems: Problems): void {
  const access = scope.access?.at(-1);
  if (access && isOpen(route) && !/^public\b/i.test(access.value))
    warn(access.place, `@access ${access.value}`, route, problems);
}

/**
 * Warns where a comment has another tool's tag, such as `@security jwt`, and its `routes` have no
 * guard. Above several handlers one guard is enough, since another handler may be open on purpose.
 */
export function checkAuthTags(
  { others }: Reading,
  routes: readonly Route[],
  { problems, settings }: Context,
): void {
  const [route] = routes;
  if (!route || !routes.every(isOpen)) return;
  for (const { name, text, place } of others) {
    if (
      AUTH_TAG.test(name) &&
      !NO_DEMAND.test(text) &&
      !settings.ignoreTags.includes(name.toLowerCase())
    )
      warn(place, `@${name} ${text}`.trim(), route, problems);
  }
}

/**
 * Warns of code in a controller that would guard its `routes` in another framework and does nothing
 * here, such as tsoa's `@Security()` decorator.
 */
export function checkForeignGuards(
  { holder, handlers, layers }: DraftedController,
  routes: readonly Route[],
  problems: Problems,
): void {
  if (!holder) return;
  const { chain, members } = holder.lineage;
  const checkDecorators = (file: string, member: Member, action?: string): void => {
    const name = member.decorators?.find((each) => GUARD_DECORATOR.test(each));
    const own = name ? routes.filter((route) => route.action === (action ?? route.action)) : [];
    const place = { file, line: member.line, column: member.column };
    if (own[0] && own.every(isOpen)) warn(place, `@${name}`, own[0], problems);
  };
  for (const { file, declaration } of chain) checkDecorators(file, declaration);
  for (const { current, action } of handlers) checkDecorators(current.file, current.member, action);

  if (!layers.some(({ edits }) => edits.some(({ field }) => field === 'defaultPrefix'))) return;
  for (const versions of members.values()) {
    const { file, member } = versions.at(-1)!;
    const { name, line, column } = member;
    const runsIt = ({ handler, middleware }: Route): boolean =>
      handler.member === name || middleware.some(({ callable }) => callable.member === name);
    if (!/^middleware(?:\p{Lu}|_|$)/u.test(name) || routes.length === 0 || routes.some(runsIt))
      continue;
    problems.warn(
      'unused-middleware',
      { file, line, column },
      `${name} never runs, since @conventions makes routes from names, but not middleware.`,
      `Write @middleware(this.${name}) on the class.`,
    );
  }
}
