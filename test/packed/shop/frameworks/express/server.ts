import express from 'express';
import { registerRoutes } from './routes/index.js';

const app = express();
app.use(express.json());
registerRoutes(app, { uploadLimit: 4096 });
const server = app.listen(0, '127.0.0.1', () => console.log(JSON.stringify(server.address())));
