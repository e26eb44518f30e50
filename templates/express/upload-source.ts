import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { multerEntries, nodeChunks } from './node-uploads.js';

export const uploadedChunks = (request: Incoming, limit: number): Promise<Uint8Array[] | undefined> =>
  nodeChunks(request, limit);
export const takenUpload = (request: Incoming): Promise<[string, unknown][] | undefined> =>
  Promise.resolve(multerEntries(request, request));
export const leftUnparsed = (read: Callback): Callback => read;
