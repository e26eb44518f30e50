import { groupBy } from '../../base/collections.js';
import { withProviders } from '../../model/listing.js';
import type {
  Argument,
  Call,
  Callable,
  ModelArgument,
  ProvidedArgument,
  Route,
} from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { ValueType } from '../../model/types/value-type.js';
import { camelCase, capitalize } from '../../text/words.js';
import { array, call, literal, object, quote } from '../code/literals.js';

/** What the code of a handler's call needs from the function that it stands in. */
export interface CodeScope {
  helper(name: string): string;
  /** Something that the function takes from its Setup. */
  setup(name: string): string;
  callable(callable: Callable): string;
  validator(contract: Contract): string;
  /** The code of the fields that a route's result is trimmed to, if it is trimmed. */
  allowedFields(route: Route): string | undefined;
  /** A schema, for the sake of its type. Undefined where the output has no types. */
  schemaType(schema: Callable): string | undefined;
  constant(key: string, wishes: () => string[], code: () => string): string;
}

const SOURCES = {
  params: 'fromRoute',
  query: 'fromQuery',
  headers: 'fromHeader',
  cookies: 'fromCookie',
  body: 'fromBody',
};
const OBJECTS = {
  request: 'theRequest',
  response: 'theResponse',
  context: 'theContext',
  next: 'theNext',
  signal: 'theSignal',
};
const CONVERTERS = {
  string: 'asString',
  number: 'asNumber',
  boolean: 'asBoolean',
  bigint: 'asBigint',
};

/** Wraps `code`, which is the route's handler, in what gives it its arguments and sends its result. */
export function callCode(code: string, how: Call, route: Route, scope: CodeScope): string {
  const { status } = route;
  const { native, sends, transform } = how;
  const [own, allowedFields] = [transform && scope.callable(transform), scope.allowedFields(route)];
  const trimmed = allowedFields ? call(scope.helper('trimmed'), allowedFields, own) : own;
  const send = sends && !(native && sends === 'always') ? scope.helper(sends) : undefined;
  const reply =
    (status ?? trimmed ?? send) === undefined
      ? undefined
      : object([
          ['status', status?.toString()],
          ['transform', trimmed],
          ['send', send],
        ]);
  if (native) return call(scope.helper('sendResult'), code, reply);
  if (how.arguments.length === 0) return call(scope.helper('send'), code, reply);
  return call(scope.helper('bound'), code, argumentsCode(how.arguments, route, scope), reply);
}

function argumentsCode(all: readonly Argument[], route: Route, scope: CodeScope): string {
  if (!all.some(({ into }) => into))
    return array(all.map((each) => sourceCode(each, route, scope)));
  const parameters = groupBy(all, (argument) => argument.into?.index ?? argument);
  return array(
    [...parameters.values()].map((group) => {
      if (!group[0]!.into) return sourceCode(group[0]!, route, scope);
      const keys = group.map((each) => [each.into!.key, sourceCode(each, route, scope)] as const);
      return `...${call(scope.helper('keyed'), object(keys))}`;
    }),
  );
}

function sourceCode(argument: Argument, route: Route, scope: CodeScope): string {
  if (argument.from === 'model') return modelCode(argument, scope);
  if (argument.from === 'service')
    return call(
      scope.helper('inject'),
      scope.setup('options'),
      quote(argument.key),
      argument.need && quote(argument.need),
    );
  if (argument.from === 'provider') {
    const source = providedCode(argument, route, scope);
    return argument.mayBeAbsent ? call(scope.helper('optional'), source) : source;
  }
  if (!('type' in argument)) return scope.helper(OBJECTS[argument.from]);
  const { from, key, type, optional } = argument;
  const name = key === undefined ? undefined : quote(key);
  const converter = converterCode(type, scope);
  let source = checkedCode(call(scope.helper(SOURCES[from]), name, converter), argument, scope);
  const schema = converter === undefined && from !== 'cookies' ? route.validate?.[from] : undefined;
  const typedBy = schema && scope.schemaType(schema);
  if (typedBy) source = call(scope.helper('parsedBy'), source, typedBy, name);
  return optional ? call(scope.helper('optional'), source) : source;
}

function providedCode(argument: ProvidedArgument, route: Route, scope: CodeScope): string {
  const { key, provider, arguments: own } = argument;
  const sources = argumentsCode(own, route, scope);
  const code = call(scope.helper('provided'), quote(key), scope.callable(provider), sources);
  return scope.constant(
    code,
    () => [`provided${capitalize(camelCase(key))}`],
    () => code,
  );
}

/** The step that reads a body with files. A provider may be a guard, so it goes first if it can. */
export function uploadCode(route: Route, scope: CodeScope): string {
  const waits = ({ from }: Argument): boolean =>
    from === 'body' || Object.hasOwn(route.validate ?? {}, from === 'model' ? 'params' : from);
  const first = route.call!.arguments.flatMap((argument) =>
    argument.from === 'provider' && !withProviders(argument.arguments).some(waits)
      ? providedCode(argument, route, scope)
      : [],
  );
  return call(scope.helper('upload'), scope.setup('options'), ...first);
}

/** Wraps a source in its contract's validator, if it has one. */
function checkedCode(source: string, contract: Contract, scope: CodeScope): string {
  if (!contract.validator) return source;
  const { lenient, unknownFields } = contract.validator;
  const isUsual = unknownFields === (lenient ? 'keep' : 'strip');
  const options = object([['unknownFields', isUsual ? undefined : quote(unknownFields)]]);
  return call(
    scope.helper(lenient ? 'loosely' : 'typed'),
    source,
    scope.validator(contract),
    options,
  );
}

function modelCode(argument: ModelArgument, scope: CodeScope): string {
  const { key, finder, type, validator, hints, parent } = argument;
  const options = object([
    ['converter', type.kind === 'string' ? undefined : converterCode(type, scope)],
    [
      'source',
      validator && checkedCode(call(scope.helper('fromRoute'), quote(key)), argument, scope),
    ],
    ['key', hints.key && quote(hints.key)],
    ['withTrashed', hints.withTrashed && 'true'],
    ['parent', parent && modelCode(parent, scope)],
  ]);
  const code = call(scope.helper('model'), quote(key), scope.callable(finder), options);
  return scope.constant(
    code,
    () => [`${camelCase(key)}${hints.key ? `By${capitalize(camelCase(hints.key))}` : 'Model'}`],
    () => code,
  );
}

function converterCode(
  { kind, literals = [], array: isList }: ValueType,
  scope: CodeScope,
): string | undefined {
  let item: string | undefined;
  if (kind === 'literals') item = call(scope.helper('oneOf'), ...literals.map(literal));
  else if (kind !== 'unknown') item = scope.helper(CONVERTERS[kind]);
  return isList ? call(scope.helper('listOf'), item) : item;
}
