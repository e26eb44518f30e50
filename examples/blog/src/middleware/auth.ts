import type { NextFunction, Request, Response } from 'express';
import { HttpError } from '../routes/docroute/http.js';
import { currentRoute } from '../routes/docroute/support.js';
import { userOf, type User } from '../users.js';

/**
 * The signed-in user, for a handler that asks for one.
 * @provides user
 * @fromCookie sid
 * @fromHeader authorization
 */
export function currentUser(sid?: string, authorization?: string): User {
  const user = userOf(sid, authorization);
  if (!user) throw new HttpError(401, 'Sign in first.');
  return user;
}

/**
 * The same check as middleware, for a handler that does not need to know who it is.
 * @response 401 - Sign in first.
 */
export function auth(req: Request, res: Response, next: NextFunction): void {
  const sid = /(?:^|; )sid=([^;]*)/.exec(req.get('Cookie') ?? '')?.[1];
  res.locals.role = currentUser(sid, req.get('Authorization')).role;
  next();
}

export function hasRole(req: Request, res: Response, next: NextFunction): void {
  const roles = currentRoute(req)?.meta.roles;
  if (Array.isArray(roles) && roles.includes(res.locals.role)) next();
  else next(new HttpError(403, 'Not allowed.'));
}
