import type { TypeGraph, TypeNode } from '../types/graph.js';
import type { TypeRequest } from '../types/request.js';
import { JsonTypes } from './as-json.js';
import type { HandlerNotes } from './handler-notes.js';
import { outcomesOf, ownOutcomes, type HandlerOutcome } from './outcomes.js';

const UNKNOWN: TypeNode = { kind: 'unknown' };

/** Every type request in a route's `HandlerNotes`. */
export function requestsOf(notes: HandlerNotes): TypeRequest[] {
  const { result, sent, returns, transform, responses, guards } = notes;
  const all = [result, sent, returns?.type, transform?.result];
  for (const { type } of responses) all.push(type);
  for (const { scopes } of guards)
    for (const scope of scopes) if (scope && typeof scope === 'object') all.push(scope);
  return all.filter((request) => request !== undefined);
}

/** `node`, with `argument` wherever it has the type parameter `name`. */
function instantiated(node: TypeNode, name: string, argument: TypeNode): TypeNode {
  return JSON.parse(JSON.stringify(node), (_key, value: Partial<TypeNode> | null) =>
    value?.kind === 'opaque' && value.reason === 'generic' && value.name === name
      ? argument
      : value,
  ) as TypeNode;
}

function isVague(outcome: HandlerOutcome): boolean {
  if (outcome.kind !== 'json') return outcome.kind === 'response';
  const { type } = outcome;
  return type.kind === 'unknown' || (type.kind === 'opaque' && type.reason === 'unresolved');
}

/** The result types of all routes, and the responses that follow from them. */
export class RouteResults {
  readonly json: JsonTypes;

  /** `graph` has the named types of requests too. */
  constructor(
    readonly graph: TypeGraph,
    private readonly types: ReadonlyMap<TypeRequest, TypeNode>,
  ) {
    this.json = new JsonTypes(graph);
  }

  typeOf(request: TypeRequest | undefined): TypeNode {
    return (request && this.types.get(request)) ?? UNKNOWN;
  }

  /** All the ways in which a route's handler answers when it does not throw. */
  outcomesOf({ answers, result, sent, returns, transform }: HandlerNotes): HandlerOutcome[] {
    const { graph } = this;
    const all = result ? outcomesOf(this.typeOf(result), graph) : [];
    const returned = all.filter(
      (outcome) =>
        !outcome.isOwn &&
        (answers === 'by result' || (answers === 'either way' && outcome.kind !== 'empty')),
    );
    // People write `@returns {void}` and `@returns {Response}` out of habit.
    const documented = outcomesOf(this.typeOf(returns?.type), graph).filter(
      (outcome) => !isVague(outcome) && outcome.kind !== 'empty',
    );
    const clarified = (outcomes: HandlerOutcome[]): HandlerOutcome[] =>
      outcomes.flatMap((outcome) => {
        if (!isVague(outcome) || documented.length === 0) return outcome;
        const { status, isOwn = outcome.kind === 'response' || undefined } = outcome;
        return documented.map((each) => ({ status, isOwn, ...each }));
      });

    const own = all.filter(({ isOwn }) => isOwn);
    if (answers !== 'by result') {
      const type = this.typeOf(sent);
      if (sent?.of === 'text') own.push(...ownOutcomes(type, graph));
      else own.push(...outcomesOf(type, graph).filter(({ isOwn }) => isOwn));
    }
    const told = own.filter((outcome) => !isVague(outcome));
    const untold: HandlerOutcome[] =
      answers === 'by result' && own.length === 0 ? [] : [{ kind: 'response', isOwn: true }];
    const results = clarified(returned);
    return [
      ...(transform ? results.flatMap((each) => this.#transformed(each, transform)) : results),
      ...(told.length > 0 ? told : returned.length > 0 ? untold : clarified(untold)),
    ];
  }

  #transformed(
    outcome: HandlerOutcome,
    transform: NonNullable<HandlerNotes['transform']>,
  ): HandlerOutcome[] {
    const { kind, status, isOwn, headers, mediaTypes } = outcome;
    if (kind === 'empty' || kind === 'failure' || isOwn) return [outcome];
    let type = this.typeOf(transform.result);
    // A generic transform, such as `envelope<T>(data: T)`, gets the handler's result type for `T`.
    const [, name, isList] = /^(?:readonly )?([\w$]+)(\[\])?$/.exec(transform.takes ?? '') ?? [];
    if (name !== undefined && 'type' in outcome && kind !== 'events') {
      const given = outcome.type;
      const opened = given.kind === 'ref' ? this.graph.get(given.id)!.type : given;
      const argument = isList ? opened.kind === 'array' && opened.item : given;
      if (argument) type = instantiated(type, name, argument);
    }
    return outcomesOf(type, this.graph).map((each) => ({
      headers,
      mediaTypes,
      ...each,
      status: each.status ?? status,
    }));
  }
}
