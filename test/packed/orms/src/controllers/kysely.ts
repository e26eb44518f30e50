import {
  Kysely,
  PostgresDialect,
  type ColumnType,
  type Generated,
  type Insertable,
  type JSONColumnType,
  type Selectable,
  type Updateable,
} from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/postgres';
import pg from 'pg';
import { url, type Page, type Settings } from '../database.js';

interface UserTable {
  id: Generated<number>;
  name: string;
  passwordHash: string;
  settings: JSONColumnType<Settings, Settings, Settings>;
  balance: ColumnType<string, number | string, number | string>;
  views: ColumnType<string, bigint, bigint>;
  joined: Date;
}

interface PostTable {
  id: Generated<number>;
  title: string;
  authorId: number;
}

const db = new Kysely<{ users: UserTable; posts: PostTable }>({
  dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: url }) }),
});

type PublicUser = Omit<Selectable<UserTable>, 'passwordHash'>;

/** @get /kysely/row */
export function row(): Promise<PublicUser> {
  return db.selectFrom('users').selectAll().executeTakeFirstOrThrow();
}

/** @get /kysely/with-posts */
export function withPosts() {
  return db
    .selectFrom('users')
    .select(['id', 'name', 'settings', 'balance', 'views', 'joined'])
    .select((eb) =>
      jsonArrayFrom(eb.selectFrom('posts').selectAll('posts').where('posts.id', '=', 1)).as(
        'posts',
      ),
    )
    .executeTakeFirstOrThrow();
}

/** @get /kysely/with-author */
export async function withAuthor(): Promise<Selectable<PostTable> & { author: PublicUser }> {
  const post = await db
    .selectFrom('posts')
    .selectAll()
    .where('id', '=', 1)
    .executeTakeFirstOrThrow();
  return { ...post, author: await row() };
}

/** @get /kysely/selection */
export function selection() {
  return db.selectFrom('users').select(['id', 'name']).execute();
}

/** @get /kysely/page */
export async function page(): Promise<Page<PublicUser>> {
  const rows = await db.selectFrom('users').selectAll().limit(10).execute();
  return { rows, count: rows.length };
}

/** @post /kysely/posts */
export function add(body: Omit<Insertable<PostTable>, 'id'>) {
  return db.insertInto('posts').values(body).returningAll().executeTakeFirstOrThrow();
}

/** @put /kysely/row */
export function replace(
  body: Omit<Updateable<UserTable>, 'id' | 'passwordHash'>,
): Promise<PublicUser> {
  return db.updateTable('users').set(body).returningAll().executeTakeFirstOrThrow();
}
