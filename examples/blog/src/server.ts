import type { AddressInfo } from 'node:net';
import { createApp } from './app.js';
import { openDatabase } from './db/database.js';
import { docs } from './docs.js';

const db = await openDatabase(process.env.DATABASE_URL ?? 'file:blog.db');
const app = createApp(db).use('/docs', docs);
const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
