// After a change here, `npm run migration` writes the SQL for it into drizzle/.
import { blob, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

export const users = sqliteTable('users', {
  name: text().primaryKey(),
  role: text({ enum: ['author', 'admin'] }).notNull(),
  passwordHash: text().notNull(),
});

export const sessions = sqliteTable('sessions', {
  id: text().primaryKey(),
  user: text()
    .notNull()
    .references(() => users.name),
});

export const avatars = sqliteTable('avatars', {
  user: text()
    .primaryKey()
    .references(() => users.name),
  fileName: text().notNull(),
  type: text().notNull(),
  bytes: blob({ mode: 'buffer' }).notNull(),
});

export const posts = sqliteTable('posts', {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text().notNull(),
  body: text().notNull(),
});

export const comments = sqliteTable('comments', {
  id: integer().primaryKey({ autoIncrement: true }),
  post: integer()
    .notNull()
    .references(() => posts.id, { onDelete: 'cascade' }),
  author: text().notNull(),
  text: text().notNull(),
  stars: integer(),
  at: integer({ mode: 'timestamp_ms' }).notNull(),
});

export type User = Omit<typeof users.$inferSelect, 'passwordHash'>;
export type Post = typeof posts.$inferSelect;
export type Comment = typeof comments.$inferSelect;
