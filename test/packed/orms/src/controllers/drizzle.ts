import { eq, relations } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import {
  bigint,
  integer,
  jsonb,
  numeric,
  pgTable,
  serial,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';
import { url, type Page, type Settings } from '../database.js';

const users = pgTable('users', {
  id: serial().primaryKey(),
  name: text().notNull(),
  passwordHash: text().notNull(),
  settings: jsonb().$type<Settings>().notNull(),
  balance: numeric().notNull(),
  views: bigint({ mode: 'bigint' }).notNull(),
  joined: timestamp({ withTimezone: true }).notNull(),
});
const posts = pgTable('posts', {
  id: serial().primaryKey(),
  title: text().notNull(),
  authorId: integer().notNull(),
});
const ofUsers = relations(users, ({ many }) => ({ posts: many(posts) }));
const ofPosts = relations(posts, ({ one }) => ({
  author: one(users, { fields: [posts.authorId], references: [users.id] }),
}));
const db = drizzle(url, { schema: { users, posts, ofUsers, ofPosts } });

type DrizzlePost = typeof posts.$inferSelect;
type PublicUser = Omit<typeof users.$inferSelect, 'passwordHash'>;

/** @get /drizzle/row */
export async function row(): Promise<PublicUser | undefined> {
  return db.query.users.findFirst();
}

/** @get /drizzle/with-posts */
export function withPosts() {
  return db.query.users.findFirst({
    columns: { passwordHash: false },
    with: { posts: { where: eq(posts.id, 1) } },
  });
}

/** @get /drizzle/with-author */
export async function withAuthor(): Promise<(DrizzlePost & { author: PublicUser }) | undefined> {
  const [found] = await db
    .select()
    .from(posts)
    .innerJoin(users, eq(users.id, posts.authorId))
    .where(eq(posts.id, 1));
  return found && { ...found.posts, author: found.users };
}

/** @get /drizzle/selection */
export function selection() {
  return db.select({ id: users.id, name: users.name }).from(users);
}

/** @get /drizzle/page */
export async function page(): Promise<Page<PublicUser>> {
  return { rows: await db.select().from(users).limit(10), count: await db.$count(users) };
}

/** @post /drizzle/posts */
export async function add(body: Omit<typeof posts.$inferInsert, 'id'>): Promise<DrizzlePost> {
  const [post] = await db.insert(posts).values(body).returning();
  return post!;
}

/** @put /drizzle/row */
export async function replace(
  body: Omit<typeof users.$inferInsert, 'id' | 'passwordHash'>,
): Promise<PublicUser> {
  const [user] = await db.update(users).set(body).returning();
  return user!;
}
