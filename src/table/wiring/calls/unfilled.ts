import { adviceOf, type InputError } from '../../../base/errors.js';
import type { Route } from '../../../model/route.js';
import { suggest } from '../../../text/suggest.js';
import { cannotBind, placeOf, type BindingSite } from './binding-site.js';
import { missingInject } from './injections.js';
import { isLikeARequest, kindOf } from './parameter-kinds.js';
import type { TypedParameter } from './parameter-types.js';
import { takesSocket } from './wants-binding.js';

/** The error for a parameter to which no tag, name or type gives a value. */
export function unfilled(parameter: TypedParameter, site: BindingSite): InputError {
  const { name } = parameter;
  const { handler, route, routeKeys } = site;
  const message = site.parameters().includes(parameter)
    ? `Nothing gives ${handler.action} its parameter "${name}".`
    : `Nothing gives ${handler.action} the key "${name}" of its destructured parameter.`;
  // The other hints would let a client choose a value that has to come from a guard.
  const inject = missingInject(parameter, site);
  if (inject) {
    const { line, column } = placeOf(handler);
    const fixes = [{ kind: 'tag', text: inject, line, column } as const];
    return cannotBind(message, { hint: `Write ${inject}.`, fixes });
  }
  const hasBody = route.methods.some((method) => method !== 'GET' && method !== 'HEAD');
  const tags = `${hasBody ? `@fromBody(${name}), ` : ''}@fromQuery(${name}), @fromHeader(${name}) or @inject(${name})`;
  const hint = `Write ${tags}, or name it after a route parameter. For a part of the request name it ${hasBody ? 'body or ' : ''}query, and for all of it req.`;
  // To rename a parameter takes more than one edit.
  return cannotBind(message, adviceOf(suggest(name, routeKeys, hint)).hint);
}

/** Of a handler that gets the framework's own arguments, the parameters whose types only the checker can tell. */
export function guessesOf(site: BindingSite): Route['guesses'] {
  const { member, file } = site.handler.current;
  const { parameters = [], wrapped } = member;
  const isDoubtful = ({ name, type }: (typeof parameters)[0]): boolean =>
    name !== '' &&
    !isLikeARequest(name) &&
    type !== undefined &&
    kindOf({ name, declared: type }, file, site.sources) === undefined;
  if (wrapped || takesSocket(parameters) || !parameters.slice(0, 2).some(isDoubtful))
    return undefined;
  return site.parameters().flatMap((parameter, index) => {
    if (index > 1 || parameter.typedBy !== 'written' || !isDoubtful(parameters[index]!)) return [];
    const { message, hint } = unfilled(parameter, site);
    return { request: parameter.request(), message, hint };
  });
}
