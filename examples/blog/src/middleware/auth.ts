import { HttpError } from '../routes/docroute/http.js';
import { currentRoute } from '../routes/docroute/support.js';
import { userOf, type User } from '../users.js';

/**
 * The signed-in user. `@middleware user` guards a route, and `@inject user` hands the user over too.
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
 * The user's role, if the route's `@role` tag lists it.
 * @provides role
 * @inject user
 */
export function allowedRole(user: User, request: object): User['role'] {
  const roles = currentRoute(request)?.meta.roles;
  if (!Array.isArray(roles) || !roles.includes(user.role)) throw new HttpError(403, 'Not allowed.');
  return user.role;
}
