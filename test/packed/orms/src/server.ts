import type { AddressInfo } from 'node:net';
import express from 'express';
import { registerRoutes } from './routes/index.js';

const app = express().use(express.json());
registerRoutes(app);
const server = app.listen(0, '127.0.0.1', () => {
  console.log((server.address() as AddressInfo).port);
});
