/**
 * @file api
 * @des Signing in, and the signed-in user
 */

import type { Credentials, NewAvatar } from '../requests.js';
import { HttpError, reply } from '../routes/docroute/http.js';
import { route } from '../routes/docroute/urls.js';
import { closeSession, openSession, userNamed, type User } from '../users.js';

/**
 * Sign in, and get a cookie
 * @post /session
 * @access public
 */
export function signIn(body: Credentials) {
  const sid = openSession(body.name, body.password);
  if (!sid) throw new HttpError(401, 'The name or the password is wrong.');
  return reply({ name: body.name }, { status: 201, cookies: { sid } });
}

/**
 * Sign out
 * @delete /session
 * @access public
 * @fromCookie sid
 */
export function signOut(sid: string) {
  closeSession(sid);
  return reply(undefined, { cookies: { sid: null } });
}

/**
 * Show who is signed in
 * @get /me
 * @inject user
 */
export function me(user: User) {
  return { name: user.name, role: user.role };
}

/**
 * Upload an avatar
 * @put /me/avatar
 * @inject user
 */
export function setAvatar(user: User, body: NewAvatar) {
  if (!/^image\/(?:jpeg|png)$/.test(body.image.type))
    throw new HttpError(415, 'An avatar is a PNG or a JPEG.');
  user.avatar = body.image;
  return { url: route('avatar', { name: user.name }) };
}

/**
 * Download a user's avatar
 * @get /users/{name}/avatar name=avatar
 * @access public
 * @example name author
 */
export function showAvatar(name: string): File {
  const avatar = userNamed(name)?.avatar;
  if (!avatar) throw new HttpError(404, `${name} has no avatar.`);
  return avatar;
}
