import { guardsOf } from '../../model/guards.js';
import type { ScopedRoute } from '../../model/layer.js';
import type { Place, Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { Reading } from '../../tags/syntax/reading.js';
import type { Context } from '../context.js';

/* Warns of routes that are open, where something beside them says that they should not be. */

/** Other tools' tags that say that a route needs a login or a permission, such as `@security`. */
const AUTH_TAG =
  /^(?:(?:requires?|needs?|is|has|use|api|pre)?-?(?:auth(?:n|z|ed|enticated?|entication|ori[sz]ed?|ori[sz]ation)?|login|roles?|permissions?|scopes?|guard(?:s|ed)?|granted)[-_]?(?:required|allowed|only)?|secur(?:e|ed|ity)|restricted|admin(?:-?only)?|jwt|(?:api)?bearer-?auth)$/i;
const NO_DEMAND =
  /^[\s'"`(]*(?:(?:none|no|not|false|public|optional|anonymous|guest|any(?:one)?|everyone|all)\b|\[\s*\]|-\s*$)/i;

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
