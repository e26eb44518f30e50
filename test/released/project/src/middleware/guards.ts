import type { RequestHandler } from 'express';
import { currentRoute } from '../routes/docroute/support.js';

export const auth: RequestHandler = (req, res, next) => {
  if (req.get('Authorization')) next();
  else res.sendStatus(401);
};

export const hasRole: RequestHandler = (req, res, next) => {
  const roles = currentRoute(req)?.meta['roles'] as string[];
  if (roles.includes(req.get('Authorization') ?? '')) next();
  else res.sendStatus(403);
};

export function trace(name: string): RequestHandler {
  return (_req, res, next) => {
    (res.locals['trace'] ??= []).push(name);
    next();
  };
}
