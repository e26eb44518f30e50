import type { Place } from '../problem.js';
import type { Member } from '../source.js';
import type { Notes } from '../types/graph.js';
import type { TypeRequest } from '../types/request.js';
import type { UploadCall } from '../upload-call.js';

/** What a `@response` or `@returns` tag says. */
export interface ResponseNote {
  /** `404`, `4XX` or `default`. Absent for `@returns`. */
  status?: string;
  type?: TypeRequest;
  mediaType?: string;
  description?: string;
  /** JSON that stands in place of a type. */
  example?: Notes['default'];
  /** The tag is on one of the route's middleware, providers or finders, and not on its handler. */
  isBorrowed?: true;
  place: Place;
}

/** A middleware or a provider of the route that the config maps to a security scheme. */
export interface Guard {
  /** Its key under `openapi.security`. */
  scheme: string;
  /** Its arguments: text, a constant whose type gives its value, or null for any other code. */
  scopes: (string | TypeRequest | null)[];
  /** No `@response` tag or `HttpError` describes the body of its 401. */
  isSilent: boolean;
  place: Place;
}

/**
 * What the document and `trimResults` need to know of a route, and its code does not. It is plain
 * data, and there only where the settings have `readsResults`.
 */
export interface HandlerNotes {
  /** Where the handler's function is written. */
  place: Place;
  hidden: boolean;
  /** All the prose of its comment. */
  prose?: string;
  /**
   * The descriptions, examples and defaults of the parameters of the handler and its providers, by
   * the parameters' names.
   */
  parameters: (Notes & { name: string })[];
  /** Whether we send what it returns, whether it answers through its framework, or either. */
  answers: 'by result' | 'itself' | 'either way';
  /** The request for its result type. Absent where the result says nothing of the response. */
  result?: TypeRequest;
  /** The type that says what it sends itself: that of `res: Response<User>`, or Koa's body type. */
  sent?: TypeRequest;
  returns?: ResponseNote;
  responses: ResponseNote[];
  /** The `HttpError`s in the handler, and in the functions that run for it. */
  refusals: NonNullable<Member['refusals']>;
  /** `result` is absent for a function that cannot be found. `takes` is the type of its parameter, as written. */
  transform?: { result?: TypeRequest; takes?: string };
  guards: Guard[];
  /** The call of multer whose middleware reads its body. */
  upload?: UploadCall;
}
