import { objectNamed } from '../../../model/frameworks/objects.js';
import type { RequestPart } from '../../../model/route.js';
import type { Parameter } from '../../../model/source.js';
import { isPlainType } from '../../../types/written/plain-type.js';
import { routeKeyFor, placeOf, type BindingSite } from './binding-site.js';
import { isRequestMember, kindOf } from './parameter-kinds.js';

/** The part of the request that a parameter is named after. An unused one may start with `_`. */
export function partNamed(name: string): RequestPart | undefined {
  return /^_?(body|query|params|headers)$/.exec(name)?.[1] as RequestPart | undefined;
}

/** A WebSocket plugin calls the handler with a socket first, and nothing is sent. */
export function takesSocket([first]: readonly Parameter[]): boolean {
  return /^_?(?:ws|conn(?:ection)?)$|socket/i.test(first?.name ?? '') && !isPlainType(first?.type);
}

/**
 * Adds a note for `wrap((body) => …)`: the wrapper passes the framework's arguments on, so `body`
 * gets the request.
 */
function noteHiddenPart({ handler, problems }: BindingSite): void {
  const { name = '', type } = handler.current.member.parameters?.[0] ?? {};
  const part = partNamed(name);
  if (!part || type === undefined) return;
  const tag = { body: 'fromBody', query: 'fromQuery', params: 'fromRoute', headers: 'fromHeader' };
  problems.note(
    'unbound-parameter',
    placeOf(handler),
    `${handler.action} is wrapped, so "${name}" gets what the wrapper passes, and its type is not checked.`,
    `Unless the wrapper sees to that, leave it out, or write @${tag[part]}(${name}='*').`,
  );
}

/** Whether a handler's parameters ask for values, and not for what its framework passes. */
export function wantsBinding(site: BindingSite): boolean {
  const { handler, route, sources } = site;
  const { member, file } = handler.current;
  const { parameters = [], wrapped } = member;
  const isRouteValue = ({ name, type }: Parameter): boolean =>
    (!objectNamed(name) || isPlainType(type) || /response|next/.test(name)) &&
    (routeKeyFor(name, site) !== undefined || Object.hasOwn(route.validate ?? {}, name));
  if (parameters.some(isRouteValue)) return true;
  // A wrapper may call its function with anything.
  if (wrapped) noteHiddenPart(site);
  if (wrapped || takesSocket(parameters)) return false;
  if (parameters.length === 0) return member.parameters !== undefined;
  if (parameters.some(({ name }) => partNamed(name))) return true;

  // Every framework passes two arguments at least, so it would fill the first two parameters with
  // its own objects.
  return parameters.slice(0, 2).some(({ name, type, keys, rest }, index) => {
    if (rest !== undefined) return isPlainType(type);
    const named = isPlainType(type) ? undefined : objectNamed(name);
    if (named) return index === 0 ? named === 'response' : named === 'request';
    const { declared } = site.parameters()[index]!;
    const kind = kindOf({ name, declared }, file, sources);
    // A parameter that is named after a provider is meant to get its value, whatever its type is.
    if (!keys) return kind === 'data' || (kind === undefined && site.providers.has(name));
    const routeKeys = keys.filter((key) => routeKeyFor(key.name, site) !== undefined);
    if (routeKeys.some((key) => isPlainType(key.type))) return true;
    if (kind !== undefined && kind !== 'data') return false;
    // `({ params, tenant })` picks from the request, to which middleware may have added.
    if (keys.some((key) => isRequestMember(key.name) && key.name !== 'body')) return false;
    return kind === 'data' || routeKeys.length > 0;
  });
}
