import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { PROBLEM_TYPE } from '../shared/failures/problems.js';
import { wrongMethod, type Refusing } from '../shared/routing/wrong-method.js';
import { addStrategy, type Raw, type Referee } from './referee.js';

/** Wildcards are tried last, so this gets only the requests that no route takes. */
export function refuseOtherMethods(
  app: FastifyInstance,
  referee: Referee,
  { problem }: Refusing,
): void {
  const wrongFor = (raw: Raw): ReturnType<typeof wrongMethod> =>
    wrongMethod(raw.method ?? '', referee.methodsServing(raw));
  const refuse = (request: FastifyRequest, reply: FastifyReply): void => {
    const { status = 405, allow = '' } = wrongFor(request.raw) ?? {};
    const text = status === 405 ? problem : undefined;
    if (text) void reply.type(PROBLEM_TYPE);
    void reply.code(status).header('Allow', allow).send(text);
  };
  addStrategy(app);
  const constraints = {
    docroute: { accepts: (raw: Raw) => wrongFor(raw) !== undefined, toJSON: () => 405 },
  };
  const common = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
  const method = (app as { supportedMethods?: string[] }).supportedMethods ?? common;
  // These are no operations, so @fastify/swagger is told to leave them out.
  const schema = { hide: true } as object;
  for (const url of ['/', '/*'])
    app.route({ method, url, schema, constraints, onRequest: refuse, handler: refuse });
}
