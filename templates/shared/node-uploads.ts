/** What reading a body takes of Node's request. */
export interface NodeRequest {
  destroyed: boolean;
  readableDidRead: boolean;
  readableEnded: boolean;
  on(event: string, listener: (chunk: Uint8Array) => void): NodeRequest;
  resume(): unknown;
  destroy(): unknown;
}

/** How long the rest of a refused body is thrown away, so that the client gets to read the answer. */
const LINGER_MS = 5000;

/** The body's bytes; undefined as soon as they pass `limit`. It rejects if the client leaves. */
export function nodeChunks(raw: NodeRequest, limit: number): Promise<Uint8Array[] | undefined> {
  return new Promise((resolve, reject) => {
    let chunks: Uint8Array[] | undefined = [];
    let size = 0;
    const refuse = (): void => {
      resolve((chunks = undefined));
      const timer = setTimeout(() => raw.readableEnded || raw.destroy(), LINGER_MS);
      (timer as unknown as { unref?(): void }).unref?.();
    };
    if (raw.readableEnded) return resolve(chunks);
    if (raw.destroyed) return reject(new Error('The client has left.'));
    if (limit < 0) refuse();
    raw
      .on('data', (chunk) => {
        chunks?.push(chunk);
        if (chunks && (size += chunk.length) > limit) refuse();
      })
      .on('end', () => resolve(chunks))
      .on('error', reject)
      .on('close', reject)
      .resume();
  });
}

/** A file as multer keeps it. */
interface TakenFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  buffer?: Uint8Array;
}

/** The form's entries, where middleware such as multer has read the body already. */
export function multerEntries(raw: NodeRequest, request: object): [string, unknown][] | undefined {
  if (!raw.readableDidRead) return undefined;
  const holder = request as Record<string, unknown>;
  const all = [holder['file'] ?? [], Object.values(holder['files'] ?? {})].flat(2) as TakenFile[];
  const files = all.map(({ fieldname, originalname, mimetype, buffer }): [string, File] => {
    if (buffer) return [fieldname, new File([new Uint8Array(buffer)], originalname, { type: mimetype })];
    throw new TypeError(
      'Middleware has taken the upload and kept no buffer. Use memory storage, or leave that middleware out.',
    );
  });
  return [...Object.entries(holder['body'] ?? {}), ...files];
}
