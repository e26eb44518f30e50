import { mergeHeader } from './headers.js';

/** What is used here of Node's `ServerResponse`. */
export interface NodeResponse {
  destroyed: boolean;
  writableFinished: boolean;
  req: { aborted?: boolean };
  getHeader(name: string): string | number | string[] | undefined;
  setHeader(name: string, value: string | string[]): unknown;
  once(event: 'close', listener: () => void): unknown;
}

/** `Set-Cookie` and `Vary` add to what is there. */
export function setNodeHeader(res: NodeResponse, name: string, text: string): void {
  const before = [res.getHeader(name) ?? []].flat().map(String);
  res.setHeader(name, name === 'set-cookie' ? [...before, text] : mergeHeader(name, before, text));
}

/** Calls `stop` when the connection has closed, or at once if it has already. */
export function whenClosed(res: Partial<NodeResponse> | undefined, stop: (isWhole?: boolean) => void): void {
  if (res?.destroyed) stop();
  // Deno counts a response as finished that was ended after its client had left.
  else res?.once?.('close', () => stop(res.writableFinished && !res.req?.aborted));
}
