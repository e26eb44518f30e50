import { adviceOf } from '../../base/errors.js';
import { contractsOf, routeVariables } from '../../model/listing.js';
import type { Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { UnknownFields } from '../../model/types/contract.js';
import type { TypeGraph, TypeNode } from '../../model/types/graph.js';
import { rawBodyOf } from '../../model/types/raw-body.js';
import { graphOf, type TypeAnswer } from '../../model/types/request.js';
import { withoutUndefined } from '../../model/types/union.js';
import { valueTypeOf } from '../../model/types/value-type.js';
import { alternativesOf, childrenOf, defaultOf, mayBeAbsent } from '../../model/types/walk.js';
import { suggest } from '../../text/suggest.js';
import type { TypeReader } from '../../types/type-reader.js';
import { reportUnanswered } from './answers.js';
import { reportIssues, reportSkippedSchemas } from './issues.js';
import { obstacleIn, type Obstacle } from './obstacles.js';
import type { OpenArgument } from './open-argument.js';
import { asPatch, isPatchBody, noteFilledDefaults } from './patches.js';

export function openArgumentsOf(routes: readonly Route[]): OpenArgument[] {
  const open: OpenArgument[] = [];
  for (const route of routes) {
    for (const argument of contractsOf(route) as OpenArgument['argument'][])
      open.push({
        route,
        argument,
        request: argument.signature.request,
        controller: route.controller.file,
      });
  }
  return open;
}

/** Reads the types that the arguments of some routes wait for, and completes those arguments in place. */
export async function applyTypes(
  routes: readonly Route[],
  types: TypeReader,
  unknownFields: UnknownFields | undefined,
  problems: Problems,
): Promise<void> {
  const open = openArgumentsOf(routes);
  const answered = await types.answers(open);
  reportUnanswered(open, answered, problems);
  const shared = new Set<string>();
  if (open.some(isPatchBody)) {
    const others = new Set(answered.answers.filter((_, index) => !isPatchBody(open[index]!)));
    for (const answer of others) for (const { id } of answer?.named ?? []) shared.add(id);
  }
  answered.answers.forEach((answer, index) => {
    const each = open[index]!;
    if (answer)
      complete(each, isPatchBody(each) ? asPatch(answer, shared) : answer, unknownFields, problems);
  });
}

function complete(
  open: OpenArgument,
  answer: TypeAnswer,
  configured: UnknownFields | undefined,
  problems: Problems,
): void {
  const { route, argument } = open;
  const { signature, key } = argument;
  signature.answer = answer;
  const part = argument.from === 'model' ? 'params' : argument.from;
  const graph = graphOf(answer);
  const type = signature.request.written === undefined ? widened(answer.type) : answer.type;
  if (part === 'body') {
    argument.raw =
      key === undefined && !signature.onlyForFiles ? rawBodyOf(type, graph) : undefined;
    argument.hasFiles =
      !argument.raw && [type, ...answer.named.map((named) => named.type)].some(holdsFile);
  }
  if (signature.onlyForFiles) return;
  const hasSchema = part !== 'cookies' && route.validate?.[part] !== undefined;
  const setOptional = (optional: boolean): void => {
    if (argument.from !== 'model') argument.optional = signature.optional || optional;
  };
  argument.declared = argument.validator = undefined;
  if (argument.raw)
    return setOptional(alternativesOf(type, graph).some(({ kind }) => kind === 'undefined'));

  const obstacle = obstacleIn(type, graph, part, key === undefined);
  if (obstacle && !hasSchema) report(open, obstacle, problems);
  if (obstacle && !isTolerated(open, obstacle)) {
    argument.type = signature.plain.type ?? { kind: 'unknown' };
    setOptional(signature.plain.optional);
    return;
  }
  reportIssues(open, answer, problems);
  if (!hasSchema) reportSkippedSchemas(open, answer, part, problems);
  if (isPatchBody(open)) noteFilledDefaults(open, answer, problems);
  if (part === 'params' && key === undefined) checkParameters(open, type, graph, problems);

  const kinds = new Set(alternativesOf(type, graph).map(({ kind }) => kind));
  // A query or a header cannot hold null, so there `string | null` counts as optional.
  setOptional(kinds.has('undefined') || (kinds.has('null') && part !== 'body'));
  argument.declared = withoutUndefined(type);
  const needsNull = part === 'body' && kinds.has('null');
  const plain =
    needsNull || (signature.byName && !kinds.has('unknown'))
      ? undefined
      : valueTypeOf(type, graph, part !== 'body');
  // A route parameter is a string already.
  const isAsItIs = part === 'params' && !hasSchema && plain?.kind === 'string' && !plain.array;
  argument.type = plain && !isAsItIs ? plain : { kind: 'unknown' };
  if (plain) return;

  let unknownFields = configured ?? (signature.byName ? 'strip' : 'keep');
  // Every request has headers that no handler declares, and a prefix may add parameters.
  if (unknownFields === 'reject' && part !== 'body' && part !== 'query') unknownFields = 'strip';
  argument.validator = { unknownFields, lenient: !signature.byName };
}

function holdsFile(node: TypeNode): boolean {
  return node.kind === 'file' || childrenOf(node).some(([, child]) => holdsFile(child));
}

/** A default value of `null`, `[]` or `{}` tells nothing of what may be sent in its place. */
function widened(type: TypeNode): TypeNode {
  const defined = withoutUndefined(type);
  if (defined.kind === 'array' && defined.item.kind === 'never')
    return { kind: 'array', item: { kind: 'unknown' } };
  const isEmpty = defined.kind === 'object' && defined.fields.length === 0 && !defined.index;
  return isEmpty || defined.kind === 'null' || defined.kind === 'never'
    ? { kind: 'unknown' }
    : type;
}

/** With a `@from…` tag, a type that has an obstacle is passed on unchecked, and so refuses nothing. */
function isTolerated({ argument }: OpenArgument, { isAvoidable }: Obstacle): boolean {
  return !!isAvoidable && !!argument.signature.byName;
}

function report(open: OpenArgument, obstacle: Obstacle, problems: Problems): void {
  const { argument, request } = open;
  const { action, name, byName, plain } = argument.signature;
  const { file, line, column, written } = request;
  const { code, path, complaint, hint, place = { file, line, column } } = obstacle;
  const subject = `"${[name, ...path].join('.')}" in ${action}`;
  const isText =
    argument.from !== 'body' && argument.from !== 'model' && argument.key !== undefined;
  if (isTolerated(open, obstacle))
    problems.note(code, place, `${subject} ${complaint}, so a request that sends it is refused.`);
  else if (byName) problems.error(code, place, `${subject} ${complaint}.`, hint);
  else if (isText && !plain.type && written !== undefined) {
    const message = `Text from a request cannot be converted to ${written}, the type of "${name}".`;
    problems.error(
      'unbound-parameter',
      { file, line, column },
      complaint.startsWith('is an object') ? message : `${message} ${subject} ${complaint}.`,
      hint,
    );
  } else {
    const outcome = plain.type ? 'is converted without its full type' : 'is passed on unchecked';
    problems.note(code, place, `${subject} ${complaint}, so "${name}" ${outcome}.`, hint);
  }
}

/**
 * A field of `params` that the route does not have would refuse every request. Where the route has
 * none of its fields, `params` was probably the body, as it often is in a controller for tsoa.
 */
function checkParameters(
  { route, argument, request }: OpenArgument,
  type: TypeNode,
  graph: TypeGraph,
  problems: Problems,
): void {
  const [object, other] = alternativesOf(type, graph);
  if (object?.kind !== 'object' || other) return;
  const names = [
    ...routeVariables(route).map(({ name }) => name),
    ...Object.keys(route.defaults ?? {}),
  ];
  const { action, name } = argument.signature;
  const place = { file: request.file, line: request.line, column: request.column };
  const isRequired = (field: (typeof object.fields)[number]): boolean =>
    !mayBeAbsent(field, graph) && defaultOf(field, graph) === undefined;
  const hasSome = object.fields.some((field) => names.includes(field.name));
  const hasBody = route.methods.some((method) => method !== 'GET' && method !== 'HEAD');
  const part = hasBody ? 'body' : 'query';
  const orElse = `If it is the ${part}, name it ${part}.`;
  if (!route.validate?.params && !object.index && object.fields.length > 0) {
    // Another route of the handler may have the fields. A required one is reported below.
    const isMet = hasSome || object.fields.some(isRequired);
    problems.expect(place, `fields of ${name}`, isMet, () => ({
      code: 'unbound-parameter',
      message: `"${name}" in ${action} gets the route's parameters, but no field of it is in the path.`,
      hint: `${orElse} Or else add its fields to the path.`,
    }));
  }
  for (const field of object.fields) {
    if (names.includes(field.name) || !isRequired(field)) continue;
    problems.error(
      'unbound-parameter',
      place,
      `A route of ${action} has no parameter {${field.name}}, which "${name}" requires.`,
      adviceOf(
        suggest(
          field.name,
          names,
          `Add it to the path, or make the field optional.${hasSome ? '' : ` ${orElse}`}`,
        ),
      ).hint,
    );
  }
}
