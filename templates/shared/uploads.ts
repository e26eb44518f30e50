import type { Callback } from './callbacks.js';
import { partOf, type Incoming } from './framework.js';
import type { Options } from './options.js';
import { refusalFor, RequestError } from './problems.js';
import { setPart, step } from './steps.js';
import { leftUnparsed, takenUpload, uploadedChunks } from './upload-source.js';

const UPLOAD_LIMIT = 10 * 1024 * 1024;

function refuseBody(status: 400 | 413, message: string): RequestError {
  return new RequestError(status, [{ in: 'body', name: 'body', message }]);
}

function isMultipart(headers: unknown): boolean {
  const type = (headers as Record<string, string | undefined>)['content-type'];
  return /^\s*multipart\/form-data/i.test(type ?? '');
}

/** A form as an object. A name that stands several times has a list. */
function formFields(entries: [name: string, value: unknown][]): object {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) {
    // A browser sends a file input that was left empty as a file with no name.
    const file = value as Partial<File>;
    if (file.size === 0 && file.name === '') continue;
    const list = lists.get(name) ?? [];
    lists.set(name, list);
    list.push(value);
  }
  return Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
}

async function readUpload(request: Incoming, limit: number): Promise<void> {
  const headers = (await partOf(request, 'headers')) as Record<string, string | undefined>;
  if (!isMultipart(headers)) {
    // An app that only takes uploads has no other parser, so that is the client's fault.
    try {
      return void (await partOf(request, 'body'));
    } catch {
      throw refuseBody(400, 'must be multipart/form-data');
    }
  }
  const taken = await takenUpload(request);
  if (taken) return setPart(request, 'body', formFields(taken));

  const isTooLarge = Number(headers['content-length']) > limit;
  const chunks = await uploadedChunks(request, isTooLarge ? -1 : limit).catch(() => {
    throw refuseBody(400, 'was cut off');
  });
  if (!chunks) throw refuseBody(413, `must not be larger than ${limit} bytes`);
  const entries: [string, unknown][] = [];
  try {
    const type = { 'Content-Type': headers['content-type'] ?? '' };
    // The DOM's types take no view of a buffer that may be shared.
    const parts = chunks as never[];
    const whole = new globalThis.Response(new Blob(parts), { headers: type });
    (await whole.formData()).forEach((value, name) => entries.push([name, value]));
  } catch {
    throw refuseBody(400, 'cannot be parsed');
  }
  setPart(request, 'body', formFields(entries));
}

/** Middleware that reads a multipart body. */
export function upload({ uploadLimit = UPLOAD_LIMIT }: Options): Callback {
  return leftUnparsed(step(([request]) => readUpload(request, uploadLimit).then(() => undefined, refusalFor)));
}
