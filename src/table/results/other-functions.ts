import { argumentsOf } from '../../model/listing.js';
import type { HandlerNotes, ResponseNote } from '../../model/results/handler-notes.js';
import type { Callable, Route } from '../../model/route.js';
import type { Sources } from '../../model/source.js';
import { functionOf } from '../../symbols/definitions.js';
import type { Version } from '../../symbols/lineage.js';
import type { CommentReadings } from '../layers/comment-readings.js';
import { readResponse } from './response-tags.js';

/* Reads the responses that a route's middleware, providers and finders may send. */

type Answers = Pick<HandlerNotes, 'responses' | 'refusals'>;

/** Its middleware, providers and finders, any of which may refuse a request. */
export function othersOf(route: Route): Callable[] {
  const givers = argumentsOf(route).flatMap((each) =>
    each.from === 'model' ? each.finder : each.from === 'provider' ? each.provider : [],
  );
  return [
    ...route.middleware.flatMap(({ callable, provided }) => (provided ? [] : callable)),
    ...givers,
  ];
}

/**
 * The `HttpError`s that a function throws, if its file imports docroute/http. Many projects have a
 * class of that name of their own, whose response cannot be known.
 */
export function refusalsOf({ file, member }: Version, sources: Sources): Answers['refusals'] {
  return member.refusals && sources.read(file).importsHttp ? member.refusals : [];
}

/**
 * The `@response` tags and `HttpError`s of one such function. In a file that imports docroute/http,
 * a tag such as `@response 403` with no body is taken for an `HttpError`.
 */
export function answersOf(
  callable: Callable,
  readings: CommentReadings,
  sources: Sources,
): Answers {
  const found = functionOf(callable, sources);
  if (!found) return { responses: [], refusals: [] };
  const { file, member } = found;
  const responses = member.docs
    .filter((doc) => !doc.style && /@response/i.test(doc.text))
    .flatMap((doc) => readings.read(doc, { file, name: member.name }, 'function').uses)
    .flatMap(({ tag, args, place }): ResponseNote | [] => {
      const note = tag.name === 'response' && args && readResponse(args.text, place);
      return note ? { ...note, isBorrowed: true } : [];
    });
  const named = responses
    .filter(({ status, type, mediaType }) => Number(status) >= 400 && !type && !mediaType)
    .filter(() => sources.read(file).importsHttp)
    .map(({ status }) => ({ status: Number(status) }));
  return { responses, refusals: [...refusalsOf(found, sources), ...named] };
}
