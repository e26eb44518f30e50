import type { Route, ValueArgument } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { ObjectNode, TypeNode } from '../../model/types/graph.js';
import { graphOf } from '../../model/types/request.js';
import { alternativesOf } from '../../model/types/walk.js';
import { array, call, literal, quote } from '../code/literals.js';
import type { CodeScope } from './scope.js';

const READERS = {
  params: 'fromRoute',
  query: 'fromQuery',
  headers: 'fromHeader',
  cookies: 'fromCookie',
};

const SCALARS = { string: 'aString', number: 'aNumber', boolean: 'aBoolean', bigint: 'aBigint' };

const UNKNOWN_FIELDS = { keep: 'keepUnknown', reject: 'rejectUnknown' };

/** The call that reads one value from `request`, and gives a promise of it. */
export function readCode(
  argument: ValueArgument,
  request: string,
  route: Route,
  scope: CodeScope,
): string {
  const { from, key, optional, type } = argument;
  if (argument.raw)
    return call(
      scope.helper('rawBody'),
      request,
      scope.options(),
      quote(argument.raw),
      optional ? "'optional'" : undefined,
    );
  const schema = from === 'cookies' ? undefined : route.validate?.[from];
  const name = key === undefined ? undefined : quote(key);
  let validator = validatorCode(argument, from, key, scope);
  if (validator === undefined && from === 'query' && key === undefined && !schema)
    return call(scope.helper('uncheckedQuery'), request);

  // A schema may have made null of a value.
  if (validator && schema && optional) validator = call(scope.helper('nullable'), validator);
  const isParsed = schema && scope.isTyped && type.kind === 'unknown';
  validator ??= isParsed
    ? call(scope.helper('parsedBy'), scope.value(schema), name)
    : scope.helper('present');
  if (optional) {
    const isWholeText = key === undefined && from !== 'body' && argument.validator;
    validator = call(scope.helper(isWholeText ? 'optionalPart' : 'optional'), validator);
  }
  const wanted = name ? [name, validator] : [validator];
  if (from !== 'body') return call(scope.helper(READERS[from]), request, ...wanted);
  const reader = !name && !schema && takesText(argument) ? 'fromAnyBody' : 'fromBody';
  return call(scope.helper(reader), request, scope.options(), ...wanted);
}

/** Whether a whole body may be plain text, and so may have any content type. */
function takesText({ type, validator, declared, signature }: Contract): boolean {
  if (!validator) return !type.array;
  return alternativesOf(declared!, graphOf(signature!.answer!)).some(({ kind }) =>
    validator.lenient
      ? !/^(?:object|array|tuple|null)$/.test(kind)
      : /^(?:string|literal|unknown)$/.test(kind),
  );
}

/** Undefined for a value that is passed on unchecked. */
export function validatorCode(
  contract: Contract,
  part: ValueArgument['from'],
  key: string | undefined,
  scope: CodeScope,
): string | undefined {
  if (!contract.validator) {
    const code = plainCode(contract, part, scope);
    return code && part === 'body' ? call(scope.helper('lenient'), code) : code;
  }
  const { lenient, unknownFields } = contract.validator;
  const graph = graphOf(contract.signature!.answer!);
  const alternatives = (node: TypeNode): TypeNode[] => alternativesOf(node, graph);
  const holdsValues = (node: TypeNode): boolean =>
    alternatives(node).some(({ kind }) => /^(?:object|array|tuple|unknown)$/.test(kind));
  const objects = alternatives(contract.declared!).filter((node) => node.kind === 'object');

  let code = scope.validator(contract);
  if (key === undefined) code = withOwnKeys(code, part, objects, holdsValues, scope);
  const mayHoldFields = holdsValues(contract.declared!);
  if (unknownFields !== 'strip' && mayHoldFields)
    code = call(scope.helper(UNKNOWN_FIELDS[unknownFields]), code);
  return lenient && (mayHoldFields || part === 'body') ? call(scope.helper('lenient'), code) : code;
}

/** For a whole part whose type spells keys otherwise than they are decoded: `X-Token`, `page[size]`. */
function withOwnKeys(
  code: string,
  part: ValueArgument['from'],
  objects: ObjectNode[],
  holdsValues: (node: TypeNode) => boolean,
  scope: CodeScope,
): string {
  const fields = objects.flatMap((object) => object.fields);
  const wrapped = (helper: string, names: string[]): string =>
    call(scope.helper(helper), array([...new Set(names)].map(quote)), code);
  const names = fields.map(({ name }) => name);
  if (part === 'headers') {
    const cased = names.filter((name) => name !== name.toLowerCase());
    return cased.length > 0 ? wrapped('spelledAs', cased) : code;
  }
  const indexes = objects.flatMap(({ index = [] }) => index);
  const isFlat =
    names.some((name) => name.includes('[')) ||
    (indexes.length > 0 && !indexes.some(({ value }) => holdsValues(value)));
  if (!isFlat || (part !== 'query' && part !== 'body')) return code;
  const nested = fields.filter(({ type }) => holdsValues(type)).map(({ name }) => name);
  return wrapped('flatExcept', nested);
}

/** For a type that is too plain to have a validator in the types file. */
function plainCode(
  { type, declared, signature }: Contract,
  part: ValueArgument['from'],
  scope: CodeScope,
): string | undefined {
  const { kind, literals = [], array: isList } = type;
  if (kind === 'literals' || isList) {
    const item =
      kind === 'literals'
        ? call(scope.helper('oneOf'), ...literals.map(literal))
        : scope.helper(kind === 'unknown' ? 'present' : SCALARS[kind]);
    return isList ? call(scope.helper('listOf'), item) : item;
  }
  const isText = part === 'params' && declared?.kind === 'string';
  if (kind === 'unknown' && !isText) return undefined;
  const code = scope.helper(SCALARS[kind === 'unknown' ? 'string' : kind]);
  // The validator gives a plain `number`, which tsc would not take for a brand or an enum.
  const written = signature?.request.written;
  const isKeyword = written === undefined || /^(?:string|number|boolean|bigint)$/.test(written);
  return isKeyword || !scope.isTyped ? code : `${code} as ${scope.helper('type Validator')}`;
}
