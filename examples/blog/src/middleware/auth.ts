import { eq } from 'drizzle-orm';
import type { Database } from '../db/database.js';
import { sessions, users, type User } from '../db/schema.js';
import { HttpError } from '../routes/docroute/http.js';
import { currentRoute } from '../routes/docroute/support.js';

/**
 * The signed-in user. `@middleware user` guards a route, and `@inject user` hands the user over too.
 * @provides user
 * @inject db
 * @fromCookie sid
 * @fromHeader authorization
 */
export async function currentUser(db: Database, sid?: string, authorization = ''): Promise<User> {
  const [user] = await db
    .select({ name: users.name, role: users.role })
    .from(sessions)
    .innerJoin(users, eq(users.name, sessions.user))
    .where(eq(sessions.id, sid ?? authorization.replace(/^Bearer /, '')));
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
