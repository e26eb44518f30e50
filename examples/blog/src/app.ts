import { EventEmitter } from 'node:events';
import express, { type Express } from 'express';
import { registerListeners } from './routes/docroute/listeners.js';
import { registerRoutes, type RegisterOptions } from './routes/index.js';
import { store } from './store.js';

export function createApp(options: RegisterOptions = {}): Express {
  const events = new EventEmitter().setMaxListeners(0);
  registerListeners(events);

  const app = express();
  registerRoutes(app, {
    resolve: (Class) => new Class(store),
    services: { events, posts: store },
    errors: 'problem',
    uploadLimit: 1024 * 1024,
    ...options,
  });
  return app;
}
