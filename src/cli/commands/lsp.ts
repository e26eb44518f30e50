import { serve } from '../../lsp/server.js';

/** It never returns: the client ends the process. */
export function languageServer(): Promise<number> {
  serve();
  return new Promise(() => undefined);
}
