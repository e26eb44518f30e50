import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createApp } from '../src/app.js';
import { openDatabase } from '../src/db/database.js';
import { comments } from '../src/db/schema.js';

const author = { Authorization: 'Bearer author-token' };
const admin = { Authorization: 'Bearer admin-token' };

/** Serves the blog until the test ends, by default on a new database. */
async function start(url = ':memory:') {
  const db = await openDatabase(url);
  const server = createApp(db).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  /** Sends a request such as `GET /posts`, with a body as a form or as JSON. */
  function send(line: string, headers = {}, body?: object) {
    const [method, path] = line.split(' ');
    if (body instanceof FormData) return fetch(origin + path, { method, headers, body });
    const asJson = { ...headers, 'Content-Type': 'application/json' };
    return fetch(origin + path, { method, headers: asJson, body: JSON.stringify(body) });
  }
  return { db, send, get: async (path: string) => (await send(`GET ${path}`)).json() };
}

test('an author publishes a post, and changes only what may be changed', async () => {
  const { send, get } = await start();
  expect((await send('POST /posts', {}, { title: 'Second' })).status).toBe(401);
  expect((await send('POST /posts', author, { title: ' Second ' })).status).toBe(201);
  expect((await send('PATCH /posts/2', author, {})).status).toBe(200);
  await send('PATCH /posts/2', author, { body: 'More.', id: 99 });
  expect(await get('/posts/2')).toEqual({ id: 2, title: 'Second', body: 'More.' });
  expect(await get('/posts?limit=1')).toMatchObject([{ title: 'Hello' }]);
});

test('comments are filtered and ordered', async () => {
  const { send, get } = await start();
  for (const stars of [2, undefined, 5])
    await send('POST /posts/1/comments', {}, { author: 'ada@example.com', text: 'Nice', stars });
  const newest = await get('/posts/1/comments?first=newest');
  expect(newest).toMatchObject([{ stars: 5 }, { stars: null }, { stars: 2 }]);
  expect(await get('/posts/1/comments?stars[min]=4')).toMatchObject([{ stars: 5 }]);
  expect(await get('/posts/1/comments?since=2999-01-01T00:00:00Z')).toEqual([]);
});

test('only an admin deletes a post, and its comments go with it', async () => {
  const { db, send } = await start();
  await send('POST /posts/1/comments', {}, { author: 'ada@example.com', text: 'Nice' });
  expect((await send('DELETE /posts/1', author)).status).toBe(403);
  expect(await db.$count(comments)).toBe(1);
  expect((await send('DELETE /posts/1', admin)).status).toBe(204);
  expect((await send('GET /posts/1')).status).toBe(404);
  expect(await db.$count(comments)).toBe(0);
});

test('a cookie lasts from signing in to signing out', async () => {
  const { send } = await start();
  const signIn = (password: string) => send('POST /session', {}, { name: 'author', password });
  expect((await signIn('wrong')).status).toBe(401);
  const [cookie] = (await signIn('author-password')).headers.getSetCookie()[0].split(';');
  const me = await send('GET /me', { cookie });
  expect(await me.json()).toEqual({ name: 'author', role: 'author' });
  await send('DELETE /session', { cookie });
  expect((await send('GET /me', { cookie })).status).toBe(401);
});

test('the latest avatar can be downloaded', async () => {
  const { send } = await start();
  for (const pixels of ['old', 'new']) {
    const form = new FormData();
    form.set('image', new File([pixels], 'me.png', { type: 'image/png' }));
    await send('PUT /me/avatar', author, form);
  }
  const avatar = await send('GET /users/author/avatar');
  expect(avatar.headers.get('Content-Disposition')).toBe('attachment; filename="me.png"');
  expect(await avatar.text()).toBe('new');
});

test('the feed announces a new post', async () => {
  const { send } = await start();
  const feed = (await send('GET /feed')).body!.pipeThrough(new TextDecoderStream()).getReader();
  await send('POST /posts', author, { title: 'Live' });
  expect((await feed.read()).value).toMatch(/^data: \{.*"Live"/);
  await feed.cancel();
});

test('posts outlast a restart', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'blog-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const url = `file:${join(folder, 'blog.db')}`;
  await (await start(url)).send('POST /posts', author, { title: 'Kept' });
  const { get } = await start(url);
  expect(await get('/posts')).toMatchObject([{ title: 'Hello' }, { title: 'Kept' }]);
});
