/**
 * @file api
 * @des Signing in, and the signed-in user
 */

import { randomUUID } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Database } from '../db/database.js';
import { avatars, sessions, users, type User } from '../db/schema.js';
import { passwordMatches } from '../passwords.js';
import type { Credentials, NewAvatar } from '../requests.js';
import { HttpError, reply } from '../routes/docroute/http.js';
import { route } from '../routes/docroute/urls.js';

/**
 * Sign in, and get a cookie
 * @post /session
 * @access public
 * @inject db
 */
export async function signIn(body: Credentials, db: Database) {
  const [user] = await db.select().from(users).where(eq(users.name, body.name));
  if (!user || !(await passwordMatches(body.password, user.passwordHash)))
    throw new HttpError(401, 'The name or the password is wrong.');
  const sid = randomUUID();
  await db.insert(sessions).values({ id: sid, user: user.name });
  return reply({ name: user.name }, { status: 201, cookies: { sid } });
}

/**
 * Sign out
 * @delete /session
 * @access public
 * @fromCookie sid
 * @inject db
 */
export async function signOut(sid: string, db: Database) {
  await db.delete(sessions).where(eq(sessions.id, sid));
  return reply(undefined, { cookies: { sid: null } });
}

/**
 * Show who is signed in
 * @get /me
 * @inject user
 */
export function me(user: User): User {
  return user;
}

/**
 * Upload an avatar
 * @put /me/avatar
 * @inject user db
 */
export async function setAvatar(user: User, body: NewAvatar, db: Database) {
  const { name: fileName, type } = body.image;
  if (!/^image\/(?:jpeg|png)$/.test(type))
    throw new HttpError(415, 'An avatar is a PNG or a JPEG.');
  const avatar = {
    user: user.name,
    fileName,
    type,
    bytes: Buffer.from(await body.image.arrayBuffer()),
  };
  await db.insert(avatars).values(avatar).onConflictDoUpdate({ target: avatars.user, set: avatar });
  return { url: route('avatar', { name: user.name }) };
}

/**
 * Download a user's avatar
 * @get /users/{name}/avatar name=avatar
 * @access public
 * @example name author
 * @inject db
 */
export async function showAvatar(name: string, db: Database): Promise<File> {
  const [avatar] = await db.select().from(avatars).where(eq(avatars.user, name));
  if (!avatar) throw new HttpError(404, `${name} has no avatar.`);
  return new File([new Uint8Array(avatar.bytes)], avatar.fileName, { type: avatar.type });
}
