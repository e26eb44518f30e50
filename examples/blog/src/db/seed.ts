import { hashPassword } from '../passwords.js';
import type { Database } from './database.js';
import { posts, sessions, users } from './schema.js';

/** Adds a post, and two users to try the blog with. Their secrets are public, so deploy neither. */
export async function seed(db: Database): Promise<void> {
  for (const name of ['author', 'admin'] as const) {
    const passwordHash = await hashPassword(`${name}-password`);
    await db.insert(users).values({ name, role: name, passwordHash });
    await db.insert(sessions).values({ id: `${name}-token`, user: name });
  }
  await db.insert(posts).values({ title: 'Hello', body: 'Routes live beside their handlers.' });
}
