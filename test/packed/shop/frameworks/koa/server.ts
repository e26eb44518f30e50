import { bodyParser } from '@koa/bodyparser';
import Koa from 'koa';
import { registerRoutes } from './routes/index.js';

const app = new Koa();
app.use(bodyParser());
registerRoutes(app, { uploadLimit: 4096 });
const server = app.listen(0, '127.0.0.1', () => console.log(JSON.stringify(server.address())));
