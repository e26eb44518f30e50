import type { FastifyReply, FastifyRequest, preHandlerHookHandler, RouteHandler } from 'fastify';

type Authed = FastifyRequest & { user: string };
interface ById {
  Params: { id: string };
}

export const signIn: preHandlerHookHandler = (request, _reply, done) => {
  (request as Authed).user = 'ann';
  setTimeout(done, 1);
};

export async function needsUser(request: Authed) {
  if (!request.user) throw new Error('no user');
}

/** @group /typed middleware='signIn, needsUser' */
export class TypedController {
  /** @get /user */
  user(request: Authed, reply: FastifyReply) {
    setTimeout(() => reply.send({ user: request.user }), 1);
  }

  /** @get /params/{id:\d+} */
  async params(request: FastifyRequest<ById>) {
    return { id: request.params.id };
  }

  /** @get /bound/{id} status=202 */
  bound(id: number, request: FastifyRequest, reply: FastifyReply) {
    setTimeout(() => reply.send({ id, method: request.method }), 1);
  }
}

/** @get /typed/function/{id} */
export const plain: RouteHandler<ById> = async (request) => ({ id: request.params.id });
