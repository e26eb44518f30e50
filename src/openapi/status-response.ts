import { remember, unique } from '../base/collections.js';
import type { HandlerOutcome } from '../model/results/outcomes.js';
import type { TypeNode } from '../model/types/graph.js';
import { unionOf } from '../model/types/union.js';
import { distinct, type Json, type Origin } from './schemas/components.js';
import type { TypeSchemas } from './schemas/type-schema.js';

const TITLES: Record<string, string> = {
  201: 'Created',
  202: 'Accepted',
  204: 'No content',
  304: 'Not modified',
  400: 'Bad request',
  401: 'Not signed in',
  403: 'Forbidden',
  404: 'Not found',
  409: 'Conflict',
  410: 'Gone',
  429: 'Too many requests',
  '2XX': 'Success',
  '3XX': 'Redirect',
  '4XX': 'The request was refused',
  '5XX': 'The server failed',
  default: 'Any other answer',
};

const BYTES = 'application/octet-stream';
const EVENTS = 'text/event-stream';

/** What may come under one content type. */
interface Content {
  /** As JSON carries them. */
  types: TypeNode[];
  schemas: Json[];
  example?: unknown;
}

/** Whether a result's type is unknown, so that it may be text or bytes as well as JSON. */
function isUntold(type: TypeNode): boolean {
  return type.kind === 'unknown' || (type.kind === 'opaque' && type.reason !== 'instance');
}

/**
 * The content types of a response. A handler that sends through its framework may have set any
 * other.
 */
function usualTypesOf(outcome: HandlerOutcome): string[] {
  switch (outcome.kind) {
    case 'json':
      return isUntold(outcome.type) ? ['application/json', '*/*'] : ['application/json'];
    case 'text':
      return outcome.isOwn ? ['text/plain', '*/*'] : ['text/plain'];
    case 'events':
      return [EVENTS];
    case 'bytes':
      return outcome.isOwn ? [BYTES, '*/*'] : [BYTES];
    case 'file':
      return [BYTES, '*/*'];
    case 'response':
      return ['*/*'];
    default:
      return [];
  }
}

/**
 * The content types, with those that `reply()` sets. Headers of an unknown type are assumed to
 * leave JSON as JSON.
 */
function mediaTypesOf(outcome: HandlerOutcome): string[] {
  const { kind, mediaTypes: given = [] } = outcome;
  const usual = usualTypesOf(outcome);
  if (given.length === 0 || usual.length === 0) return usual;
  if (!given.includes('*/*')) return given;
  return kind === 'json' || kind === 'events' ? usual : unique([...usual, ...given]);
}

/** All that an operation may answer with under one status. */
export class StatusResponse {
  description: string | undefined;
  /** Something may answer with a body that cannot be told. */
  isOpen = false;
  readonly content = new Map<string, Content>();
  readonly #headers = new Map<string, string>();

  constructor(readonly status: string) {}

  under(mediaType: string): Content {
    return remember(this.content, mediaType, () => ({ types: [], schemas: [] }));
  }

  /** `mediaType` takes the place of the usual ones. */
  add(outcome: HandlerOutcome, asJson: (type: TypeNode) => TypeNode, mediaType?: string): void {
    for (const name of outcome.headers ?? []) this.#headers.set(name.toLowerCase(), name);
    for (const each of mediaType === undefined ? mediaTypesOf(outcome) : [mediaType]) {
      const { types, schemas } = this.under(each);
      // Under a content type of their own, events are sent as raw chunks, and an object as the text of its JSON.
      const isReplied = mediaType === undefined && outcome.kind === 'json' && !outcome.isOwn;
      if (outcome.kind === 'events' ? each !== EVENTS : isReplied && !each.includes('json'))
        schemas.push({ type: 'string' });
      else if ('type' in outcome) types.push(asJson(outcome.type));
      else schemas.push(outcome.kind === 'response' ? {} : { type: 'string', format: 'binary' });
    }
  }

  /** The Response Object. An answer to HEAD has no content. */
  write(method: string, results: TypeSchemas, origin: Origin): Json {
    const { status } = this;
    // An error status with an unknown body gets no wildcard content, which would widen a generated
    // client's error type to unknown.
    if (this.isOpen && (this.content.size > 0 || status.startsWith('2'))) this.under('*/*');
    const hasContent = method !== 'HEAD' && !/^(?:20[45]|304)$/.test(status);
    const content = [...(hasContent ? this.content : [])].map(([mediaType, each]) => {
      const { types, schemas, example } = each;
      const typed = types.length > 0 ? [results.of(unionOf(types), origin)] : [];
      const all = [...(mediaType === EVENTS ? typed.map(eventsSchema) : typed), ...schemas];
      const [first = {}, ...others] = distinct(all);
      return [
        mediaType,
        { schema: others.length > 0 ? { anyOf: [first, ...others] } : first, example },
      ];
    });
    if (/^30[12378]$/.test(status)) this.#headers.set('location', 'Location');
    const headers = [...this.#headers.values()].map((name) => [
      name,
      { schema: { type: 'string' } },
    ]);
    return {
      description: this.description ?? TITLES[status] ?? TITLES[`${status[0]}XX`] ?? 'Information',
      headers: headers.length > 0 ? (Object.fromEntries(headers) as Json) : undefined,
      content: content.length > 0 ? (Object.fromEntries(content) as Json) : undefined,
    };
  }
}

/** OpenAPI 3.1 has no word for the items of a stream, so they are the content of its text. */
function eventsSchema(items: Json): Json {
  return {
    type: 'string',
    description: 'Server-sent events. The data of each is one item.',
    contentMediaType: EVENTS,
    contentSchema: { type: 'array', items },
  };
}
