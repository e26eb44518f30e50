import { fileURLToPath } from 'node:url';
import { drizzle, type LibSQLDatabase } from 'drizzle-orm/libsql';
import { migrate } from 'drizzle-orm/libsql/migrator';
import { users } from './schema.js';
import { seed } from './seed.js';

export type Database = LibSQLDatabase;

const migrationsFolder = fileURLToPath(new URL('../../drizzle', import.meta.url));

/** Opens a SQLite database, such as `file:blog.db` or `:memory:`, and brings its tables up to date. */
export async function openDatabase(url: string): Promise<Database> {
  const db = drizzle(url);
  await migrate(db, { migrationsFolder });
  if ((await db.$count(users)) === 0) await seed(db);
  return db;
}
