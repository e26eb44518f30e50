import type { FastifyReply, FastifyRequest, preHandlerHookHandler, RouteHandler } from 'fastify';
import { currentRoute } from '../routes/docroute/support.js';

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

export const Named = {
  type: 'object',
  properties: { name: { type: 'string' } },
  required: ['name'],
};
export const common = { area: 'outer', shared: true };

/** @response 200 - The route's path, in place of the handler's answer */
export async function tellsRoute(request: FastifyRequest, reply: FastifyReply) {
  await reply.send({ route: currentRoute(request)?.path });
}

/**
 * @group /options middleware=a
 * @onRequest auth
 * @routeOptions(config=common, preValidation=c, bodyLimit=1000)
 */
export class OptionsController {
  /**
   * @post /{id}
   * @routeOptions(schema={ body: Named, response: { 200: Named } }, bodyLimit=8 * 8)
   */
  async store(request: FastifyRequest) {
    return request.body;
  }

  /**
   * @get /{id:\d+}
   * @onRequest pair('x', 'y')
   * @routeOptions config={ area: inner, limit: { max: 5, window: 60 * 1000 } }, preValidation=[d]
   */
  async show(request: FastifyRequest) {
    const { area, limit, shared } = request.routeOptions.config as unknown as Record<
      string,
      unknown
    >;
    return { area, limit, shared };
  }

  /** @get /open @withoutMiddleware auth @onRequest tellsRoute */
  open() {}
}
