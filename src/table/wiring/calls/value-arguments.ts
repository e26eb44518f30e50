import { routeVariables } from '../../../model/listing.js';
import { isOptional, type Segment } from '../../../model/path/segments.js';
import type { Callable, ValueArgument } from '../../../model/route.js';
import type { Sources } from '../../../model/source.js';
import type { Contract } from '../../../model/types/contract.js';
import { declarationOf } from '../../../symbols/lookup.js';
import { suggest } from '../../../text/suggest.js';
import { cannotBind, placeOf, type BindingSite } from './binding-site.js';
import { contractFor, type TypedParameter } from './parameter-types.js';

/** An argument that is a part of the request, or with `key` one value of that part. */
export function valueArgument(
  parameter: TypedParameter,
  part: ValueArgument['from'],
  key: string | undefined,
  { route, handler, sources }: BindingSite,
  byName = false,
): ValueArgument {
  const { name, optional } = parameter;
  // Every argument has the same fields in the same order, which keeps the passes over them fast.
  const argumentWith = (
    type: Contract['type'],
    { declared, signature }: Partial<Contract> = {},
  ): ValueArgument => ({
    from: part,
    key: part === 'headers' ? key?.toLowerCase() : key,
    name,
    optional,
    type,
    declared,
    validator: undefined,
    signature,
  });
  const isWholeText = key === undefined && part !== 'body';
  const plain = isWholeText ? undefined : part === 'body' ? parameter.inJson : parameter.type;
  // What a schema gives is held to the parameter's type by tsc. Only text that it may not cover is checked here.
  const schema = part === 'cookies' ? undefined : route.validate?.[part];
  const isParsed = schema !== undefined;
  if (isParsed && (key === undefined || part === 'body')) {
    const first = {
      action: handler.action,
      optional,
      plain: { optional },
      onlyForFiles: true,
    } as const;
    const { signature } =
      part === 'body' && mayHaveFiles(schema, sources) ? contractFor(parameter, first) : {};
    return argumentWith((key !== undefined && plain) || { kind: 'unknown' }, { signature });
  }

  const contract = contractFor(parameter, {
    action: handler.action,
    optional: part === 'params' ? optional : parameter.isMarkedOptional,
    plain: { type: plain, optional },
    byName: byName || undefined,
  });
  // A route parameter is a string already.
  const isAsItIs =
    isWholeText || (part === 'params' && !isParsed && contract.type.kind === 'string');
  return argumentWith(isAsItIs ? { kind: 'unknown' } : contract.type, contract);
}

/**
 * Whether a schema's file mentions files. Only then is the checker started to see whether the body
 * is an upload.
 */
function mayHaveFiles({ import: source }: Callable, sources: Sources): boolean {
  const found = declarationOf(sources, source);
  return found !== undefined && sources.read(found.file).mentionsFile === true;
}

/** Checks that the route has the parameter `key` whenever the handler needs it. Returns whether it may be absent. */
export function checkPresence(
  { name, optional, declared }: TypedParameter,
  key: string,
  isModel: boolean,
  { handler, route, variables, routeKeys, problems }: BindingSite,
): boolean {
  const hasDefault = Object.hasOwn(route.defaults ?? {}, key);
  if (!hasDefault && !variables.includes(key) && !(optional && routeKeys.includes(key))) {
    throw cannotBind(
      `A route of ${handler.action} has no parameter {${key}}.`,
      routeKeys.includes(key)
        ? `Make "${name}" optional.`
        : suggest(key, routeKeys, 'Add it to the path.'),
    );
  }
  // A schema may fill the value in.
  if (optional || hasDefault || route.validate?.params) return optional;
  const variable = routeVariables(route).find((each) => each.name === key);
  if (!isOptional(variable as Segment)) return false;
  if (declared === undefined || /^(?:any|unknown)$/.test(declared)) return true;
  const message = `{${key}} may be left out of the path, but ${handler.action} requires "${name}".`;
  const hint = `Make "${name}" optional, or write @defaults(${key}=…).`;
  // A missing model is passed as undefined, so it gets a note. A missing value would refuse the
  // request, so it is an error.
  if (!isModel) throw cannotBind(message, hint);
  problems.note('unbound-parameter', placeOf(handler), message, hint);
  return false;
}
