import { bodyTypesIn } from '../frameworks/index.js';
import type { ObjectNode, OpaqueNode, TypeGraph, TypeNode } from '../types/graph.js';
import { unionOf } from '../types/union.js';
import { alternativesOf } from '../types/walk.js';

/**
 * One way in which a handler may answer. A `file` has a content type of its own, and a `response` is
 * one whose status and content cannot be told. A `failure` is an Error, which is thrown.
 */
export type HandlerOutcome = {
  /** Absent where it is the route's. */
  status?: number | 'any';
  /**
   * The handler sends it through its framework, as with `res.json(user)`, and does not return it.
   */
  isOwn?: true;
  /** The names of the headers that a reply sets. */
  headers?: string[];
  /**
   * The content types that `reply()` may set. The wildcard type stands for one that is not known.
   */
  mediaTypes?: string[];
} & (
  | { kind: 'empty' | 'bytes' | 'file' | 'response' | 'failure' }
  | { kind: 'json' | 'text' | 'events'; type: TypeNode }
);

/** The package that the checker gives for the classes of the generated docroute/http. */
export const HTTP_PACKAGE = 'docroute';

type Graph = Pick<TypeGraph, 'get'>;

const BY_ARGUMENT = bodyTypesIn('response argument');
const BY_FIELD = bodyTypesIn('response field');
const BY_RESULT = bodyTypesIn('result fields');

const UNKNOWN: TypeNode = { kind: 'unknown' };
const BYTES =
  /^(?:(?:Shared)?ArrayBuffer(?:View)?|Buffer|DataView|\w+\d(?:Clamped)?Array|\w*Stream|Readable|Duplex|Transform|PassThrough|Gzip|Gunzip)$/;
const EVENTS = /^Async(?:Generator|Iterable|IterableIterator|Iterator|IteratorObject)$/;
const SEQUENCE =
  /^(?:(?:Readonly)?Set|Generator|Iterable|(?:Iterable|Array|Map|Set)Iterator|IteratorObject)$/;
/**
 * A union of more statuses than this, such as Hono's `StatusCode`, is taken to say nothing of the
 * status.
 */
const MOST_STATUSES = 12;

function fieldOf({ fields }: ObjectNode, name: string): TypeNode | undefined {
  return fields.find((field) => field.name === name)?.type;
}

/** The statuses in a type such as `201 | 200`. Undefined among them stands for the route's. */
function statusesIn(type: TypeNode | undefined, graph: Graph): HandlerOutcome['status'][] {
  const statuses = alternativesOf(type ?? { kind: 'undefined' }, graph).map((node) => {
    if (node.kind === 'literal' && typeof node.value === 'number') return node.value;
    return node.kind === 'undefined' ? undefined : 'any';
  });
  return statuses.length > MOST_STATUSES || statuses.includes('any')
    ? [undefined, 'any']
    : statuses;
}

/** The header names and content types in the type of the options of `reply()`. */
function headOf(
  given: TypeNode,
  cookies: TypeNode | undefined,
  graph: Graph,
): Pick<HandlerOutcome, 'headers' | 'mediaTypes'> {
  const [headers, mediaTypes] = [new Set<string>(), new Set<string>()];
  if (cookies && alternativesOf(cookies, graph).some(({ kind }) => kind === 'literal'))
    headers.add('Set-Cookie');
  for (const node of alternativesOf(given, graph)) {
    if (node.kind === 'undefined') continue;
    if (node.kind !== 'object' || node.index) mediaTypes.add('*/*');
    for (const { name, type } of node.kind === 'object' ? node.fields : []) {
      if (name.toLowerCase() !== 'content-type') headers.add(name);
      else
        for (const each of alternativesOf(type, graph))
          mediaTypes.add(
            each.kind === 'literal' ? String(each.value).split(';')[0]!.trim() : '*/*',
          );
    }
  }
  return { headers: [...headers], mediaTypes: [...mediaTypes] };
}

/** What a handler sends itself, going by the type of the body that its framework lets it send. */
export function ownOutcomes(body: TypeNode, graph: Graph): HandlerOutcome[] {
  return outcomesOf(body, graph).map((outcome) =>
    outcome.kind === 'json' && outcome.type.kind === 'unknown'
      ? { kind: 'response', isOwn: true }
      : { ...outcome, isOwn: true },
  );
}

/** Reads `field` in `FastifyReply<{ Reply: User }>`. It may also hold a type for each status. */
function fieldOutcomes(args: TypeNode[], field: string, graph: Graph): HandlerOutcome[] {
  const [reply = UNKNOWN] = args
    .flatMap((arg) => alternativesOf(arg, graph))
    .flatMap((arg) => (arg.kind === 'object' && fieldOf(arg, field)) || []);
  const [byStatus, other] = alternativesOf(reply, graph);
  const fields = byStatus?.kind === 'object' && !other ? byStatus.fields : [];
  if (fields.length === 0 || !fields.every(({ name }) => /^[1-5](?:\d\d|xx)$/i.test(name)))
    return ownOutcomes(reply, graph);
  return fields.flatMap(({ name, type }) =>
    ownOutcomes(type, graph).map((outcome) => ({ ...outcome, status: Number(name) || 'any' })),
  );
}

/** What the items of an event stream carry as data. That of `event(user, { id })` is the user. */
function eventData(item: TypeNode, graph: Graph): TypeNode {
  const isEvent = (node: TypeNode): node is OpaqueNode =>
    node.kind === 'opaque' && node.package === HTTP_PACKAGE && node.name === 'ServerEvent';
  if (!alternativesOf(item, graph).some(isEvent)) return item;
  if (isEvent(item)) return item.args?.[0] ?? UNKNOWN;
  const members =
    item.kind === 'union' ? item.members : item.kind === 'ref' ? [graph.get(item.id)!.type] : [];
  return unionOf(members.map((member) => eventData(member, graph)));
}

function instanceOutcomes(node: OpaqueNode, graph: Graph): HandlerOutcome[] | undefined {
  const { name, package: home = '', args = [] } = node;
  const [first = UNKNOWN, second] = args;
  if (home === HTTP_PACKAGE && name === 'Reply') {
    const head = headOf(args[2] ?? UNKNOWN, args[3], graph);
    const values = outcomesOf(first, graph).map((outcome) => ({ ...outcome, ...head }));
    return statusesIn(second, graph).flatMap((status) =>
      values.map((outcome) => ({ ...outcome, status: outcome.status ?? status })),
    );
  }
  const field = BY_FIELD.find(({ type }) => type === name)?.field;
  if (field !== undefined) return fieldOutcomes(args, field, graph);
  if (BY_ARGUMENT.some((each) => each.type === name && home.startsWith(each.package)))
    return ownOutcomes(first, graph);
  if (name === 'Response' || name === 'ServerResponse') return [{ kind: 'response' }];
  // A model may have any name, such as LiveStream. A Buffer has toJSON too.
  if (BYTES.test(name) && (home || !node.json)) return [{ kind: 'bytes' }];
  if (EVENTS.test(name)) return [{ kind: 'events', type: eventData(first, graph) }];
  if (/(?:Error|Exception)$/.test(name)) return [{ kind: 'failure' }];
  if (home) return undefined;
  if (SEQUENCE.test(name)) return [{ kind: 'json', type: { kind: 'array', item: first } }];
  return undefined;
}

/**
 * Recognises by its fields a type that extends Response, a stream or Error, such as the
 * intersection that Hono's `c.json()` returns.
 */
function objectOutcomes(node: ObjectNode, graph: Graph): HandlerOutcome[] | undefined {
  const has = (name: string): boolean => fieldOf(node, name) !== undefined;
  const hasMethod = (name: string): boolean => fieldOf(node, name)?.kind === 'opaque';
  const typed = BY_RESULT.find(({ body, status, format }) => [body, status, format].every(has));
  if (typed) {
    const format = fieldOf(node, typed.format)!;
    const type = fieldOf(node, typed.body)!;
    const kind = format.kind === 'literal' ? format.value : undefined;
    const body: HandlerOutcome =
      kind === 'json' || kind === 'text'
        ? { kind, type }
        : { kind: kind === 'redirect' || type.kind === 'null' ? 'empty' : 'file' };
    // Where the handler gives no status, the type has every status that there is.
    const statuses = statusesIn(fieldOf(node, typed.status), graph).filter(
      (each) => each !== 'any',
    );
    return statuses.map((status) => ({ ...body, status, isOwn: true }));
  }
  if (hasMethod('arrayBuffer') && has('bodyUsed')) return [{ kind: 'response' }];
  if (hasMethod('pipe') && hasMethod('read')) return [{ kind: 'bytes' }];
  const stack = node.fields.find(({ name }) => name === 'stack');
  return has('name') && has('message') && stack?.optional && has('cause')
    ? [{ kind: 'failure' }]
    : undefined;
}

/**
 * How a result of some type is sent. A named type stays a `ref` if all of its values are sent
 * alike, so that the document can name it.
 */
export function outcomesOf(node: TypeNode, graph: Graph): HandlerOutcome[] {
  const asJson: HandlerOutcome[] = [{ kind: 'json', type: node }];
  switch (node.kind) {
    case 'never':
      return [];
    case 'null':
    case 'undefined':
      return [{ kind: 'empty' }];
    case 'file':
      return [{ kind: 'file' }];
    case 'string':
    case 'literal':
      return node.kind === 'string' || (typeof node.value === 'string' && !node.bigint)
        ? [{ kind: 'text', type: node }]
        : asJson;
    case 'opaque':
      return (node.reason === 'instance' && instanceOutcomes(node, graph)) || asJson;
    case 'object':
      return objectOutcomes(node, graph) ?? asJson;
    case 'ref':
    case 'union': {
      const parts = node.kind === 'ref' ? [graph.get(node.id)!.type] : node.members;
      const inner = parts.map((part) => outcomesOf(part, graph));
      const kind = inner[0]?.[0]?.kind;
      const isWhole = inner.every(
        ([outcome, other], at) =>
          !other &&
          outcome &&
          outcome.kind === kind &&
          'type' in outcome &&
          outcome.type === parts[at],
      );
      return isWhole && (kind === 'json' || kind === 'text')
        ? [{ kind, type: node }]
        : inner.flat();
    }
    default:
      return asJson;
  }
}

/** The type of all the values of some kinds among `outcomes`; undefined where there is none. */
export function valuesIn(
  outcomes: readonly HandlerOutcome[],
  ...kinds: HandlerOutcome['kind'][]
): TypeNode | undefined {
  const types = outcomes.flatMap((outcome) =>
    'type' in outcome && kinds.includes(outcome.kind) ? outcome.type : [],
  );
  return types.length > 0 ? unionOf([...new Set(types)]) : undefined;
}
