import { nest } from './brackets.js';
import { partOf, type Incoming } from './framework.js';
import { RequestError } from './problems.js';
import { select, type Decoded, type Selection } from './request.js';
import { isFields } from './validators.js';

export async function decodeBody(request: Incoming): Promise<Decoded> {
  const value = await partOf(request, 'body');
  const headers = (await partOf(request, 'headers')) as Record<string, string | undefined>;
  const type = headers['content-type'] ?? '';
  if (/^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)/i.test(type) && isFields(value))
    return { value: nest(value, 'body'), isText: true, flat: value };
  // Express 4's and Koa's parsers leave `{}` for a body whose content type they do not take.
  const isEmpty = isFields(value) && value.constructor === Object && Object.keys(value).length === 0;
  if (isEmpty && !/json/i.test(type) && Number(headers['content-length']) > '{}'.length)
    throw new RequestError(400, [{ in: 'body', name: 'body', message: 'must be JSON or a form' }]);
  return { value, isText: false };
}

export async function fromBody<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return select(request, 'body', await decodeBody(request), wanted);
}
