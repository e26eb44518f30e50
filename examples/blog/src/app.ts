import { EventEmitter } from 'node:events';
import express, { type Express } from 'express';
import type { Database } from './db/database.js';
import { registerListeners } from './routes/docroute/listeners.js';
import { registerRoutes } from './routes/index.js';

export function createApp(db: Database): Express {
  const events = new EventEmitter().setMaxListeners(0);
  registerListeners(events);

  const app = express();
  registerRoutes(app, { services: { db, events }, errors: 'problem', uploadLimit: 1024 * 1024 });
  return app;
}
