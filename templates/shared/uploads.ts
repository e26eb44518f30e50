import { bytesOf, decodeBody, formFields, headerOf } from './body.js';
import { asDeclared, type Callback } from './callbacks.js';
import { partOf, type Incoming } from './framework.js';
import type { Options } from './options.js';
import { refusalFor } from './problems.js';
import { setPart, step } from './steps.js';

/** A field or a file as multer, formidable or @fastify/multipart keeps it. */
interface Taken {
  fieldname?: string;
  originalname?: string;
  filename?: string;
  mimetype?: string;
  buffer?: Uint8Array;
  value?: unknown;
  toBuffer?: () => Promise<Uint8Array>;
}

/** Middleware that reads a multipart body, for which `uploadLimit` holds in place of `bodyLimit`. */
export function upload(options: Options): Callback {
  const readUpload = async (request: Incoming): Promise<void> => {
    if (!/^\s*multipart\/form-data/i.test(await headerOf(request, 'content-type'))) return;
    const isOurs = await bytesOf(request, options.uploadLimit);
    const fields = isOurs ? (await decodeBody(request, options)).flat : await formFields(await takenEntries(request));
    setPart(request, 'body', fields);
  };
  return step(([request]) => readUpload(request).then(() => undefined, refusalFor));
}

/** The form's entries, where other middleware has read the body already. */
async function takenEntries(request: Incoming): Promise<[string, unknown][]> {
  const { file = [], files = {} } = ((request as { request?: object }).request ?? request) as Record<string, object>;
  const apart = typeof file === 'function' ? [] : ([file, Object.values(files)].flat(2) as Taken[]);
  const entries = Object.entries((await partOf(request, 'body')) ?? {}).flatMap(([name, value]) =>
    [value].flat().map((each): [string, unknown] => [name, each]),
  );
  for (const taken of apart) entries.push([taken.fieldname ?? '', taken]);
  return Promise.all(
    entries.map(async ([name, value]): Promise<[string, unknown]> => [name, await plain(name, value)]),
  );
}

/** Text as it is, and a file as a `File`. */
async function plain(name: string, value: unknown): Promise<unknown> {
  if (value instanceof Uint8Array) return new File([asDeclared(value)], name);
  const taken = Object(value) as Taken;
  if (value instanceof Blob || !('mimetype' in taken)) return value;
  if ('value' in taken) return taken.value;
  const bytes = taken.buffer ?? (await taken.toBuffer?.());
  if (bytes)
    return new File([asDeclared(bytes)], taken.originalname ?? taken.filename ?? name, { type: taken.mimetype ?? '' });
  throw new TypeError(
    'Middleware has saved the upload to disk, so the handler cannot get it as a File. ' +
      "Turn that middleware's multipart parsing off, or take the request in place of a body with a File.",
  );
}
