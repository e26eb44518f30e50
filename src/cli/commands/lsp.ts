import { importModule } from '../../base/import-module.js';
import type * as Server from '../../lsp/server.js';

/** It never returns: the client ends the process. The server is a bundle of its own, which no other command loads. */
export async function languageServer(): Promise<number> {
  const bundle = new URL('./language-server.cjs', import.meta.url).href;
  (await importModule<{ default: typeof Server }>(bundle)).default.serve();
  return new Promise(() => undefined);
}
