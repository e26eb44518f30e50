import { parse } from 'node:querystring';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { failure, report, type AppSettings, type Work } from './shared.js';

export type Incoming = FastifyRequest;
export type Args = [FastifyRequest, FastifyReply];

export const headerOf = (request: Incoming, name: string) => request.headers[name];

export function echo([request, reply]: Args, action: string) {
  return reply.header('x-action', action).send(report(request, action, request.params));
}

export function middleware(work: Work) {
  return async (request: FastifyRequest, reply: FastifyReply) => {
    const status = await work(request, (name) => headerOf(request, name));
    if (status) await reply.code(status).send();
  };
}

export async function createServer(
  register: (app: FastifyInstance) => void,
  settings: AppSettings,
) {
  const { exact = true, trustProxy = false } = settings;
  const app = fastify({
    trustProxy,
    routerOptions: { caseSensitive: exact, ignoreTrailingSlash: !exact },
  });
  app.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_request, text, done) => done(null, parse(String(text))),
  );
  app.setErrorHandler((error, _request, reply) => {
    const { status, body } = failure(error);
    return reply.code(status).send(body);
  });
  app.get('/hand/before', (...args) => echo(args, 'before'));
  if (settings.mounted)
    await app.register(async (plugin) => register(plugin), { prefix: '/mounted' });
  else register(app);
  app.get('/hand/:name', (...args) => echo(args, 'after'));
  await app.ready();
  return app.server;
}
