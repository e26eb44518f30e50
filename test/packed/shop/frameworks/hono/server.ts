import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { registerRoutes } from './routes/index.js';

const app = new Hono();
registerRoutes(app, { uploadLimit: 4096 });

// Bun and Deno have servers of their own, which is how Hono is run there.
const { Bun, Deno } = Object(globalThis);
const address = { port: 0, hostname: '127.0.0.1' };
const announce = ({ port }: { port: number }) => console.log(JSON.stringify({ port }));
if (Bun) announce(Bun.serve({ ...address, fetch: app.fetch }));
else if (Deno) Deno.serve({ ...address, onListen: announce }, app.fetch);
else serve({ ...address, fetch: app.fetch }, announce);
