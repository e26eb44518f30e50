import { InputError } from '../../base/errors.js';
import type { Expression } from '../../model/expression.js';
import type { Edit, ScopedRoute } from '../../model/layer.js';
import type { Problems } from '../../model/problem.js';
import type { Route, RouteOption } from '../../model/route.js';
import { parseArguments, type Written } from '../../tags/syntax/code.js';
import { didYouMean, slips } from '../../text/suggest.js';
import type { DraftedController } from '../layers/drafting.js';
import { originOf } from './name-lookup.js';
import type { References } from './references.js';

type Takes = 'object' | 'hooks' | 'function' | 'number' | 'boolean' | 'any';

const each = (takes: Takes, names: string): [string, Takes][] =>
  names.split(' ').map((name) => [name, takes]);

/** Fastify's own options, and those of @fastify/websocket. Other plugins read other keys. */
const KNOWN = new Map([
  ...each('object', 'schema config constraints logSerializers'),
  ...each('hooks', 'preParsing preValidation preSerialization onSend onResponse'),
  ...each('hooks', 'onError onTimeout onRequestAbort'),
  ...each('function', 'errorHandler validatorCompiler serializerCompiler schemaErrorFormatter'),
  ...each('function', 'childLoggerFactory wsHandler'),
  ...each('number', 'bodyLimit handlerTimeout'),
  ...each('boolean', 'websocket attachValidation exposeHeadRoute'),
  ...each('any', 'logLevel prefixTrailingSlash'),
]);

/** Options that would hide a guard from route:list, or change the route behind the table's back. */
const SET_ELSEWHERE = new Map([
  ['onRequest', 'Write @onRequest(name).'],
  ['preHandler', 'Write @middleware(name).'],
  ...['method', 'url', 'path', 'handler'].map(
    (name) => [name, "The route's own tag sets it."] as const,
  ),
]);

const SCHEMA_PARTS = ['body', 'querystring', 'query', 'params', 'headers', 'response'];

function invalid(message: string, hint: string): InputError {
  return new InputError('invalid-tag', message, hint);
}

/**
 * Marks the names in an option's value as references that must resolve. Fastify would silently
 * ignore a hook that became the string `'auth'`.
 */
function asCode(written: Written, path: string[] = []): Written {
  if (written.kind === 'word') return written.code ? asCode(written.code) : written;
  if (written.kind === 'name') return { ...written, isLink: true };
  if (written.kind === 'chain') return { ...written, head: asCode(written.head) };
  if (written.kind === 'spread') return { ...written, of: asCode(written.of) };
  if (written.kind === 'list') return { ...written, items: written.items.map((it) => asCode(it)) };
  if (written.kind === 'arithmetic')
    return { ...written, operands: written.operands.map((it) => asCode(it)) };
  if (written.kind !== 'map' || path[0] !== 'schema') return written;
  // Below the parts of a schema, and the statuses of its response, words such as `string` are text.
  const isPart = (key: string): boolean =>
    path.length === 1 ? SCHEMA_PARTS.includes(key) : path.length === 2 && path[1] === 'response';
  const entries = written.entries.map(([key, it]): [string, Written] => [
    key,
    isPart(key) ? asCode(it, [...path, key]) : it,
  ]);
  return { kind: 'map', entries };
}

function fits(takes: Takes, value: Expression): boolean {
  const isReference = value.kind === 'reference' || value.kind === 'chain';
  const literal = value.kind === 'value' ? value.value : undefined;
  if (takes === 'boolean') return typeof literal === 'boolean';
  if (takes === 'any' || isReference) return true;
  if (takes === 'object') return value.kind === 'map';
  if (takes === 'number')
    return value.kind === 'arithmetic' || (Number.isInteger(literal) && Number(literal) > 0);
  const isHook = (item: Expression): boolean => item.kind === 'spread' || fits('function', item);
  return takes === 'hooks' && value.kind === 'list' && value.items.every(isHook);
}

const WANTED = {
  object: 'a map, or the name of an object',
  hooks: 'the name of a function, or a list of those',
  function: 'the name of a function',
  number: 'a whole number above 0',
  boolean: 'true or false',
  any: 'any value',
};

function entriesIn(text: string): [string, Written][] {
  const [map, more] = parseArguments(text);
  const entries = map?.kind === 'map' && !more ? map.entries : [];
  if (entries.length > 0 && !entries.some(([key]) => key.startsWith('...'))) return entries;
  throw invalid(
    'Each route option needs its name.',
    'Write it as @routeOptions(schema=createUser, bodyLimit=1024).',
  );
}

/** What `@routeOptions` says, outer tags first. Hooks add up, objects merge, and other values replace. */
export function routeOptionsOf(
  edits: readonly Edit<'routeOptions'>[],
  source: DraftedController,
  references: References,
  problems: Problems,
): RouteOption[] {
  const options = new Map<string, RouteOption>();
  const add = (edit: Edit<'routeOptions'>, name: string, written: Written): void => {
    const { place } = edit;
    const hint = SET_ELSEWHERE.get(name);
    if (hint) throw invalid(`@routeOptions cannot set ${name}.`, hint);
    const takes = KNOWN.get(name) ?? 'any';
    const meant = [...KNOWN.keys(), ...SET_ELSEWHERE.keys()].find(
      (known) => slips(name, known) <= (known.length > 7 ? 2 : known.length > 4 ? 1 : 0),
    );
    if (!KNOWN.has(name) && meant) {
      const message = `Fastify has no route option "${name}", and would pass over it.`;
      throw new InputError('unknown-key', message, didYouMean(name, meant));
    }
    const value = references.resolve(takes === 'any' ? written : asCode(written, [name]), {
      origin: originOf(edit, source),
      place,
    });
    if (!fits(takes, value))
      throw invalid(`The option ${name} cannot have this value.`, `It takes ${WANTED[takes]}.`);
    const keys = name === 'config' && value.kind === 'map' ? value.entries.map(([key]) => key) : [];
    const taken = keys.find((key) => key === 'checks' || key === 'ordered');
    if (taken) throw invalid(`config.${taken} belongs to the route files.`, 'Rename the key.');

    const joins = takes === 'hooks' ? 'list' : takes === 'object' ? 'map' : undefined;
    const outer = joins ? (options.get(name)?.values ?? []) : [];
    options.set(name, { name, values: [...outer, value], joins, place });
  };
  for (const edit of edits) {
    for (const [name, written] of problems.attempt(edit.place, () => entriesIn(edit.value)) ?? [])
      problems.attempt(edit.place, () => add(edit, name, written));
  }
  return [...options.values()];
}

/**
 * Whether a route has `websocket=true`. Its handler gets a socket from @fastify/websocket, so
 * nothing is bound or sent for it.
 */
export function isWebSocket({ options }: Route): boolean {
  const value = options?.find(({ name }) => name === 'websocket')?.values[0];
  return value?.kind === 'value' && value.value === true;
}

/**
 * Reports the tags and methods that a WebSocket route would ignore, such as `@validate` or POST.
 */
export function checkWebSocket({ route, scope }: ScopedRoute, problems: Problems): void {
  const unused = scope.validate ?? scope.arguments ?? scope.transform;
  const method = route.methods.find((name) => name !== 'GET');
  if (!unused && !method) return;
  problems.error(
    'invalid-tag',
    unused?.[0]?.place ?? route.place,
    `${route.action} serves a WebSocket, so ${unused ? 'this tag cannot apply to it' : `it cannot answer ${method}`}.`,
    unused ? 'Check the request with the schema option, or with middleware.' : 'Use @get.',
  );
}
