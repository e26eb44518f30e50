import { randomUUID } from 'node:crypto';

export interface User {
  name: string;
  role: 'author' | 'admin';
  avatar?: File;
}

const author: User = { name: 'author', role: 'author' };
const admin: User = { name: 'admin', role: 'admin' };

// A real app keeps hashes, and its sessions expire.
const PASSWORDS = new Map([
  [author, 'author-password'],
  [admin, 'admin-password'],
]);

/** By the id in a cookie, or by a script's fixed token. */
const sessions = new Map([
  ['author-token', author],
  ['admin-token', admin],
]);

export function userNamed(name: string): User | undefined {
  return [...PASSWORDS.keys()].find((user) => user.name === name);
}

/** The id of a new session; undefined where the name or the password is wrong. */
export function openSession(name: string, password: string): string | undefined {
  const user = userNamed(name);
  if (!user || PASSWORDS.get(user) !== password) return undefined;
  const id = randomUUID();
  sessions.set(id, user);
  return id;
}

export function closeSession(id: string): void {
  sessions.delete(id);
}

export function userOf(sid: string | undefined, authorization = ''): User | undefined {
  return sessions.get(sid ?? authorization.replace(/^Bearer /, ''));
}
