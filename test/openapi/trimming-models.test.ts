// What ORMs do with toJSON, on a small package that has the same types. The real ones are in
// test/packed/slow/orms.test.ts.
import { beforeAll, expect, test } from 'vitest';
import { answersOf, generatedDocument, misfitsIn, ref } from '../support/openapi.js';
import { doc } from '../support/project.js';
import { projectWithKit, serve, type Client } from '../support/serve.js';

const ORM = {
  'node_modules/orm/package.json': { name: 'orm', type: 'module', exports: './index.js' },
  'node_modules/orm/index.js': `export class Model {
    constructor(values) { this.values = values; }
    toJSON() { return { ...this.values }; }
  }
  export { Model as Document };`,
  'node_modules/orm/index.d.ts': `declare const brand: unique symbol;
  export type NonAttribute<T> = T & { [brand]?: true };
  export declare class Model<Attributes = any> {
    constructor(values: object);
    values: Attributes;
    toJSON<T extends Attributes>(): T;
    toJSON(): object;
  }
  export declare class Document<Raw> {
    constructor(values: object);
    toJSON<T>(this: { populated: T }): T;
    toJSON(options: { depopulate: true }): { _id: string };
    toJSON(options?: object): Raw & { __v: number };
  }
  export declare const table: { $inferSelect: { id: number } };`,
};

const MODELS = `import { Document, Model, type NonAttribute, type table } from 'orm';
export interface Columns { id: number; name: string; hash: string }
export class User extends Model<Columns> {
  declare id: number; declare name: string; declare hash: string;
  declare posts?: NonAttribute<Post[]>;
}
export class Post extends Model<{ title: string }> { declare title: string; declare author?: NonAttribute<User> }
export class Stamped extends Model<{ id: number }> { declare id: number; declare createdAt: Date; declare hash: string }
export class Entity { id = 1; hash = 'x'; declare posts: Promise<Post[]>; get label() { return 'a'; } }
export class Untyped extends Model { declare id: number; declare name: string; declare hash: string }
export class Account {
  id = 1; name = 'Ann'; hash = 'x'; private salt = 's';
  toJSON() { return { id: this.id, name: this.name, hash: this.hash, salt: this.salt, initial: 'A' }; }
}
export class Hiding {
  id = 1; name = 'Ann'; hash = 'x';
  toJSON(): Omit<Hiding, 'hash'> { return { ...this }; }
}
export class Loose { id = 1; name = 'Ann'; hash = 'x'; toJSON(): object { return { ...this }; } }
export class LiveStream { toJSON() { return { id: 1 }; } }
export type Hydrated<T> = Document<T> & T;
export interface OldDocument extends Document<{ _id?: string }> { id: number; name: string }
export type PublicUser = Omit<User, 'hash'>;
export interface Extended extends Omit<User, 'hash'> {}
export type Deep<T> = { [K in keyof T as Exclude<K, 'hash'>]: T[K] extends Date ? string : T[K] };
export type Issue = typeof table.$inferSelect;
export const row = { id: 1, name: 'Ann', hash: 'x' };
export const user = new User({ ...row, extra: 1 });
export const document = new Document({ ...row, links: { a: 'b' } }) as never;`;

const ANN = { id: 1, name: 'Ann' };
const ROW = { ...ANN, hash: 'x' };

/** A result type, a value of it, and what is sent. */
const RESULTS: [type: string, code: string, sent: unknown][] = [
  ['User', 'user', ROW],
  ["Omit<User, 'hash'>", 'user', ANN],
  ['PublicUser[]', '[user]', [ANN]],
  ['Extended', 'user', ANN],
  ['Readonly<PublicUser>', 'user', ANN],
  ['Partial<PublicUser>', 'user', ANN],
  ['Deep<User>', 'user', ANN],
  ["Pick<User, 'id' | 'toJSON'>", 'user', { id: 1 }],
  [
    'PublicUser & { token: string }',
    "new User({ ...row, token: 't' }) as never",
    { ...ANN, token: 't' },
  ],
  ["Omit<Account, 'hash' | 'salt'>", 'new Account()', { ...ANN, initial: 'A' }],
  [
    'Stamped',
    'new Stamped({ ...row, createdAt: new Date(0) })',
    { id: 1, createdAt: '1970-01-01T00:00:00.000Z' },
  ],
  ['Entity', 'new Entity()', { id: 1, hash: 'x' }],
  ["Omit<Entity, 'hash'>", 'new Entity()', { id: 1 }],
  ['Hiding', 'new Hiding()', ANN],
  ["Omit<Loose, 'hash'>", 'new Loose()', ANN],
  ['Untyped', 'new Untyped({ ...row, extra: 1 })', ROW],
  ["Omit<Untyped, 'hash'>", 'new Untyped(row)', ANN],
  ['LiveStream', 'new LiveStream()', { id: 1 }],
  [
    'PublicUser',
    "new User({ ...row, posts: [new Post({ title: 'a', draft: true })] })",
    { ...ANN, posts: [{ title: 'a' }] },
  ],
  [
    'Post',
    "new Post({ title: 'a', author: { ...row, posts: [{ title: 'b', author: user }] } })",
    { title: 'a', author: { ...ROW, posts: [{ title: 'b', author: ROW }] } },
  ],
  [
    "Omit<Post, 'author'> & { author?: PublicUser }",
    "new Post({ title: 'a', author: user })",
    { title: 'a', author: ANN },
  ],
  ['OldDocument', 'document', ANN],
  ['Hydrated<Columns>', 'document', ROW],
  ["Omit<Hydrated<Columns>, 'hash'>", 'document', ANN],
  ['Hydrated<{ links: Map<string, string> }>', 'document', { links: { a: 'b' } }],
  [
    '{ id: bigint; kind: 7n }',
    '{ id: 2n ** 63n, kind: 7n }',
    { id: '9223372036854775808', kind: '7' },
  ],
  ['Issue', 'row', { id: 1 }],
];

let send: Client;
let document;

beforeAll(async () => {
  const handlers = RESULTS.map(
    ([type, code], at) =>
      `${doc(`@get /${at}`)}export async function h${at}(): Promise<${type}> { return ${code}; }`,
  );
  const project = projectWithKit('express5', {
    ...ORM,
    'src/models.ts': MODELS,
    'src/controllers/a.ts': `import { Account, document, Entity, Hiding, LiveStream, Loose, Post, row, Stamped, Untyped, User, user } from '../models.js';
    import type { Columns, Deep, Extended, Hydrated, Issue, OldDocument, PublicUser } from '../models.js';
    ${handlers.join('\n')}`,
  });
  document = await generatedDocument(project, { trimResults: true });
  expect([...document.result.problems, ...document.result.notes]).toEqual([]);
  send = await serve(project.transpile());
});

test.each(RESULTS.map(([type, , sent], at) => ({ type, sent, at })))(
  '$type is sent as it is declared and described',
  async ({ sent, at }) => {
    const answer = await send(`GET /${at}`);
    expect(answer.json).toEqual(sent);
    expect(misfitsIn(document)(document.paths[`/${at}`].get, answer)).toBeUndefined();
  },
);

test('the document lists no omitted field, and keeps the names of models and aliases', () => {
  const schemaOf = (type: string) =>
    answersOf(document.paths[`/${RESULTS.findIndex(([each]) => each === type)}`].get)[
      '200 application/json'
    ];
  expect(Object.keys(schemaOf("Omit<User, 'hash'>").properties)).toEqual(['id', 'name', 'posts']);
  expect(schemaOf('User')).toEqual(ref('User'));
  expect(schemaOf('Issue')).toEqual(ref('Issue'));
});
