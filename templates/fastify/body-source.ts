import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { readNodeBody, type NodeStream } from './node-body.js';

/** The stream that the app's preParsing hooks have left, such as one that decompresses. */
const payloads = new WeakMap<Incoming, NodeStream>();

export function readBytes(request: Incoming, limit: number): ReturnType<typeof readNodeBody> {
  return readNodeBody(request.raw, payloads.get(request) ?? request.raw, limit);
}

/**
 * Fastify refuses a body that it has no parser for, and a parser would serve the whole app. So when it looks at such
 * a request's headers to choose one, it is shown none. `register` makes this the route's last preParsing hook.
 */
function leaveUnparsed(isOurs: (request: Incoming, type: string) => boolean): Callback {
  const preParsing = (request: Incoming, _reply: unknown, payload: NodeStream, done: () => void): void => {
    const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
    const get = (): object => {
      Reflect.deleteProperty(request, 'headers');
      return {};
    };
    payloads.set(request, payload);
    if (!/^(?:GET|HEAD|TRACE|QUERY)$/.test(request.method) && isOurs(request, type))
      Object.defineProperty(request, 'headers', { get, configurable: true });
    done();
  };
  return Object.assign((_request: unknown, _reply: unknown, done: () => void) => done(), { preParsing });
}

/** For a route that reads its body: lets in forms and JSON of any name, where the app has no parser for them. */
export const acceptBody = leaveUnparsed(
  ({ server }, type) =>
    /\+json$|urlencoded$|form-data$/.test(type) && ![type, '*'].some((each) => server.hasContentTypeParser(each)),
);

/** For a route that takes its body as it was sent. */
export const acceptRawBody = leaveUnparsed(() => true);
