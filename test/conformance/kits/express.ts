import { createServer as http } from 'node:http';
import express, { type IRouter, type NextFunction, type Request, type Response } from 'express';
import { failure, report, type AppSettings, type Work } from './shared.js';

export type Incoming = Request;
export type Args = [Request, Response, NextFunction];

export const headerOf = (req: Incoming, name: string) => req.get(name);

export function echo([req, res]: Args, action: string) {
  res.set('x-action', action).json(report(req, action, req.params));
}

export function middleware(work: Work) {
  return async (req: Request, res: Response, next: NextFunction) => {
    const status = await work(req, (name) => headerOf(req, name));
    if (status) res.sendStatus(status);
    else next();
  };
}

export function createServer(register: (app: IRouter) => void, settings: AppSettings) {
  const { exact = false } = settings;
  const app = express();
  app.set('trust proxy', settings.trustProxy ?? false);
  app.set('strict routing', exact).set('case sensitive routing', exact);
  if (!settings.noBodyParser) app.use(express.json(), express.urlencoded({ extended: false }));
  app.get('/hand/before', (req, res, next) => echo([req, res, next], 'before'));
  const router = settings.mounted ? express.Router({ strict: exact, caseSensitive: exact }) : app;
  register(router);
  if (settings.mounted) app.use('/mounted', router);
  app.get('/hand/:name', (req, res, next) => echo([req, res, next], 'after'));
  app.use((error: unknown, _req: Request, res: Response, _next: NextFunction) => {
    const { status, body } = failure(error);
    res.status(status).json(body);
  });
  return http(app);
}
