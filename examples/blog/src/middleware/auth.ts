import type { NextFunction, Request, Response } from 'express';
import { currentRoute } from '../routes/docroute/support.js';

const ROLES = new Map([
  ['Bearer author-token', 'author'],
  ['Bearer admin-token', 'admin'],
]);

export function auth(req: Request, res: Response, next: NextFunction): void {
  res.locals.role = ROLES.get(req.get('Authorization') ?? '');
  if (res.locals.role) next();
  else res.status(401).json({ error: 'Sign in first.' });
}

export function hasRole(req: Request, res: Response, next: NextFunction): void {
  const roles = currentRoute(req)?.meta.roles;
  if (Array.isArray(roles) && roles.includes(res.locals.role)) next();
  else res.status(403).json({ error: 'Not allowed.' });
}
