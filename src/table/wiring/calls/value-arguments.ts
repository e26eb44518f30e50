import { routeVariables } from '../../../model/listing.js';
import { isOptional, type Segment } from '../../../model/path/segments.js';
import type { RequestPart, ValueArgument } from '../../../model/route.js';
import { suggest } from '../../../text/suggest.js';
import { cannotBind, placeOf, type BindingSite } from './binding-site.js';
import type { TypedParameter } from './parameter-types.js';

/** An argument that is a part of the request, or with `key` one value of that part. */
export function valueArgument(
  { name, type, optional, declared }: TypedParameter,
  part: RequestPart,
  key: string | undefined,
  { route }: BindingSite,
): ValueArgument {
  const isParsed = route.validate?.[part] !== undefined;
  if (!type && !isParsed && part !== 'body' && key !== undefined) {
    throw cannotBind(
      `Text from a request cannot be converted to ${declared}, the type of "${name}".`,
      `Declare it as a string, number, boolean, bigint, union of literals or array of them, or parse it with @validate(${part}=…)${part === 'params' ? ' or a @bind finder' : ''}.`,
    );
  }
  // A route parameter is a string already, and a whole part is passed as it is.
  const asItIs =
    key === undefined
      ? part !== 'body'
      : part === 'params' && !isParsed && type?.kind === 'string' && !type.array;
  return {
    from: part,
    key: part === 'headers' ? key?.toLowerCase() : key,
    name,
    type: type && !asItIs ? type : { kind: 'unknown' },
    optional,
  };
}

/** Checks that the route has the parameter `key` whenever the handler needs it. Returns whether it may be absent. */
export function checkPresence(
  { name, optional, declared }: TypedParameter,
  key: string,
  isModel: boolean,
  { handler, route, variables, offered, problems }: BindingSite,
): boolean {
  const hasDefault = Object.hasOwn(route.defaults ?? {}, key);
  if (!hasDefault && !variables.includes(key) && !(optional && offered.includes(key))) {
    throw cannotBind(
      `A route of ${handler.action} has no parameter {${key}}.`,
      offered.includes(key)
        ? `Make "${name}" optional.`
        : suggest(key, offered, 'Add it to the path.'),
    );
  }
  // A schema may fill the value in.
  if (optional || hasDefault || route.validate?.params) return optional;
  const variable = routeVariables(route).find((each) => each.name === key);
  if (!isOptional(variable as Segment)) return false;
  if (declared === undefined || /^(?:any|unknown)$/.test(declared)) return true;
  const message = `{${key}} may be left out of the path, but ${handler.action} requires "${name}".`;
  const hint = `Make "${name}" optional, or write @defaults(${key}=…).`;
  // Such a handler is called without its model, where it would be refused a value.
  if (!isModel) throw cannotBind(message, hint);
  problems.note('unbound-parameter', placeOf(handler), message, hint);
  return false;
}
