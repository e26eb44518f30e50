import type { FastifyReply, FastifyRequest } from 'fastify';

export async function auth(request: FastifyRequest, reply: FastifyReply) {
  if (!request.headers.authorization) await reply.code(401).send();
}
