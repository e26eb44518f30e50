import Fastify from 'fastify';
import { registerRoutes } from './routes/index.js';

const app = Fastify();
registerRoutes(app, { uploadLimit: 4096 });
await app.listen({ port: 0, host: '127.0.0.1' });
console.log(JSON.stringify(app.server.address()));
