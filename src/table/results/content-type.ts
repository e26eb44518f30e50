import type { Scope } from '../../model/layer.js';
import type { Route } from '../../model/route.js';
import { readResponse } from './response-tags.js';

/** The one content type that `@response` tags give the route's own status, as in `@response 200 text/csv`. */
export function contentTypeOf({ status = 200 }: Route, { responses }: Scope): string | undefined {
  if (!responses) return undefined;
  const notes = responses.flatMap(({ value, place }) => readResponse(value, place) ?? []);
  const [type, other] = new Set(
    notes.filter((note) => note.status === String(status)).map((note) => note.mediaType),
  );
  if (other !== undefined || type === undefined || type.includes('*')) return undefined;
  // Text is sent as UTF-8, which only Express and Koa would add by themselves.
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}
