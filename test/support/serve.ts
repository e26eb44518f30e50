import { once } from 'node:events';
import { Agent, createServer, request, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import type { AppSettings } from '../conformance/kits/shared.js';
import { load, Project, type Files, type Target } from './project.js';

const sharedAgent = new Agent({ keepAlive: true });
const servers: Server[] = [];
afterAll(() => {
  sharedAgent.destroy();
  for (const server of servers.splice(0)) server.close();
});

export type Client = ReturnType<typeof clientOf>;

/** Listens on loopback, and returns a client for it. */
export async function listen(server: Server) {
  servers.push(server.listen(0, '127.0.0.1'));
  await once(server, 'listening');
  return clientOf((server.address() as AddressInfo).port);
}

/** A function that sends a request such as `'GET /users'` to a port on loopback. */
export function clientOf(port: number, agent = sharedAgent) {
  const send = async (line: string, headers: Record<string, string> = {}, body?: unknown) => {
    const [method, path] = line.split(' ');
    const payload = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
    const content =
      payload === undefined
        ? {}
        : { 'content-type': 'application/json', 'content-length': Buffer.byteLength(payload) };
    const [response] = await once(
      request({
        host: '127.0.0.1',
        port,
        method,
        path,
        agent,
        headers: { ...content, ...headers },
      }).end(payload),
      'response',
    );
    const raw = await text(response);
    const json =
      /json/.test(response.headers['content-type']) && raw !== '' ? JSON.parse(raw) : undefined;
    return { status: response.statusCode as number, headers: response.headers, text: raw, json };
  };
  return Object.assign(send, { origin: `http://127.0.0.1:${port}` });
}

/** A project whose src/kit.ts gives handlers and middleware one interface on every framework. */
export function projectWithKit(target: Target, files: Files = {}) {
  return new Project(files, target)
    .copy(`test/conformance/kits/${target.replace(/\d/, '')}.ts`, 'src/kit.ts')
    .copy('test/conformance/kits/shared.ts', 'src/shared.ts');
}

/** Serves the routes in a project's build/ folder. */
export async function serve(project: Project, options: object = {}, settings: AppSettings = {}) {
  const kit = load(project.path('build/kit.js'));
  const { registerRoutes } = load(project.path('build/routes/index.js'));
  return listen(await kit.createServer((app: unknown) => registerRoutes(app, options), settings));
}

/** A bare app of each framework. */
export const APPS = {
  express4: () => load('express4')(),
  express5: () => load('express')(),
  fastify: () => load('fastify')(),
  koa: () => new (load('koa'))(),
  hono: () => new (load('hono').Hono)(),
};

export async function serverOf(target: string, app) {
  if (target === 'fastify') return (await app.ready()).server;
  if (target === 'hono')
    return load('@hono/node-server').createAdaptorServer({
      fetch: app.fetch,
      overrideGlobalObjects: false,
    });
  return createServer(target === 'koa' ? app.callback() : app);
}
