// One embedded Postgres, which every ORM reaches through its usual driver.
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';

const db = await PGlite.create();
await db.exec(`
  create table users (
    id serial primary key, name text not null, "passwordHash" text not null, settings jsonb not null,
    balance numeric not null, views bigint not null, joined timestamptz not null
  );
  create table posts (id serial primary key, title text not null, "authorId" integer not null references users);
  insert into users values (1, 'Ann', 'SECRET', '{"theme":"dark"}', 9.5, 9007199254740993, '2030-01-31T00:00:00Z');
  insert into posts (title, "authorId") values ('Hello', 1);
`);
const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 20 });
await server.start();

export const url = `postgres://postgres@${server.getServerConn()}/postgres`;

export interface Settings {
  theme: string;
}

export interface Page<T> {
  rows: T[];
  count: number;
}
