// Serves both sets of generated files, and uses each export that the manual names. It throws where one has changed.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { scan, type Note } from 'docroute';
import express, { type Express } from 'express';
import { received } from './src/controllers/albums.js';
import { logged } from './src/plain/controllers/notes.js';
import { registerRoutes as registerPlainRoutes } from './src/plain/routes/index.js';
import { HttpError, redirect, reply, type Reply } from './src/routes/docroute/http.js';
import { registerListeners } from './src/routes/docroute/listeners.js';
import { currentRoute as currentRouteOfSupport } from './src/routes/docroute/support.js';
import { route } from './src/routes/docroute/urls.js';
import {
  currentRoute,
  registerRoutes,
  type CurrentRoute,
  type RegisterOptions,
} from './src/routes/index.js';

async function serve(app: Express) {
  const server = app.listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  return async (line: string, headers: Record<string, string> = {}, body?: object) => {
    const [method, path] = line.split(' ');
    const isForm = body instanceof FormData;
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      redirect: 'manual',
      headers: isForm ? headers : { 'Content-Type': 'application/json', ...headers },
      body: isForm ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const header = (name: string) => response.headers.get(name);
    return { status: response.status, text, whole: `${response.status} ${text}`, header };
  };
}

// Express.
const errors: unknown[] = [];
const options = {
  env: ['local'],
  errors: 'problem',
  onError: (error) => void errors.push(error),
  uploadLimit: 2000,
  methodNotAllowed: true,
} satisfies RegisterOptions;
const app = express().use(express.json());
registerRoutes(app, options);
const ask = await serve(app);
const ada = { Authorization: 'Bearer Ada' };
const ROME = '{"id":1,"title":"Rome","owner":{"name":"Ada"}}';

// Types, a provider and trimmed results.
assert.equal((await ask('GET /albums/1')).whole, `200 ${ROME}`);
assert.equal((await ask('GET /albums/one')).status, 400);
assert.equal((await ask('POST /albums', {}, { title: 4 })).status, 401);
assert.equal((await ask('POST /albums', ada, { title: '' })).status, 400);
assert.equal((await ask('POST /albums', ada, { title: 'a', tags: ['a', 'b', 'c'] })).status, 400);
const taken = '2020-01-02T03:04:05.000Z';
const created = await ask('POST /albums', ada, { title: 'Rome', taken, isAdmin: true });
assert.equal(created.whole, `201 ${ROME}`);
assert.deepEqual(received, [{ title: 'Rome', visibility: 'private', taken: new Date(taken) }]);
const listed = await ask('GET /albums?page=2', { Cookie: 'last=1' });
assert.equal(listed.whole, '200 {"page":2,"last":"1"}');

// A type that takes the checker, behind a guard that reads the current route.
const pro = { 'X-Plan': 'pro' };
assert.equal((await ask('PUT /albums/1/sharing', {}, {})).status, 402);
assert.equal((await ask('PUT /albums/1/sharing', pro, { public: 1 })).status, 400);
const shared = await ask('PUT /albums/1/sharing', pro, { public: true });
assert.equal(shared.whole, '200 {"id":1,"isPublic":true}');

// Replies and errors.
assert.equal(created.header('Location'), '/albums/1');
assert.match(created.header('Set-Cookie') ?? '', /^last=1;.* Max-Age=60\b/);
const latest = await ask('GET /albums/latest');
assert.deepEqual([latest.status, latest.header('Location')], [307, '/albums/1']);
const missing = await ask('GET /albums/2');
assert.match(missing.header('Content-Type') ?? '', /^application\/problem\+json/);
assert.deepEqual(JSON.parse(missing.text), {
  type: 'about:blank',
  title: 'Not Found',
  status: 404,
  detail: 'There is no such album.',
  code: 'NO_ALBUM',
});
const failed = await ask('GET /albums/13');
assert.deepEqual([failed.status, failed.text.includes('database')], [500, false]);
assert.deepEqual(errors, [new Error('The database is down.')]);
assert.equal((await ask('DELETE /albums/1')).status, 405);
assert.equal((await ask('GET /internal')).whole, '200 internal');

// An upload.
function photo(text: string): FormData {
  const form = new FormData();
  form.set('image', new File([text], 'cat.txt'));
  form.set('position', '3');
  return form;
}
const uploaded = await ask('POST /albums/1/photos', ada, photo('meow'));
assert.equal(uploaded.whole, '201 {"id":1,"name":"cat.txt","text":"meow","position":3,"by":"Ada"}');
assert.equal((await ask('POST /albums/1/photos', ada, photo('x'.repeat(3000)))).status, 413);

// Events.
const changes = await ask('GET /albums/1/changes');
assert.match(changes.header('Content-Type') ?? '', /^text\/event-stream/);
assert.equal(changes.text.trim(), `data: ${ROME}`);

// The functions that templates/express/support.eta replaces.
assert.equal((await ask('GET /albums?p=5')).whole, '200 {"page":5}');
const home = await ask('GET /home', { 'X-Site': 'acme.albums.example' });
assert.equal(home.whole, '200 Home of acme');
assert.equal((await ask('GET /home')).status, 404);

// The other generated exports.
const outside: (CurrentRoute | undefined)[] = [currentRoute({}), currentRouteOfSupport({})];
assert.deepEqual(outside, [undefined, undefined]);
assert.equal(
  route('albums.show', { id: 1 }, { tab: 'a' }, { base: 'https://a.example', fragment: 'top' }),
  'https://a.example/albums/1?tab=a#top',
);
const accepted: Reply<string, 202> = reply('later', { status: 202 });
assert.ok(accepted && redirect('/') && new HttpError(409, 'Taken.') instanceof Error);
assert.equal(new HttpError(409, 'Taken.').status, 409);
const emitter = new EventEmitter();
registerListeners(emitter);
emitter.emit('album.removed', 7);
await new Promise(setImmediate);
assert.equal(received.at(-1), 7);

// The document.
const { openapi, info, servers, paths, components } = JSON.parse(
  readFileSync('openapi.json', 'utf8'),
);
assert.match(openapi, /^3\.1\./);
assert.deepEqual([info.title, servers], ['Albums', [{ url: 'https://albums.example' }]]);
const show = paths['/albums/{id}'].get;
assert.deepEqual([show.operationId, show.summary], ['albums.show', 'Shows an album.']);
assert.ok([200, 400, 404, 410].every((status) => status in show.responses));
assert.deepEqual(show.responses[200].content['application/json'].schema, {
  $ref: '#/components/schemas/Album',
});
assert.deepEqual(components.schemas.Album.required, ['id', 'title', 'owner']);
assert.deepEqual(paths['/albums'].post.security, [{ user: [] }]);
assert.ok('multipart/form-data' in paths['/albums/{id}/photos'].post.requestBody.content);
assert.ok('text/event-stream' in paths['/albums/{id}/changes'].get.responses[200].content);
assert.equal(paths['/internal'], undefined);

// The custom target. Its routes go on an adapter, since Express 5 wants a name for a wildcard.
const router = express.Router();
const add =
  (method: 'get' | 'post') =>
  (path: string, ...handlers: express.RequestHandler[]) =>
    router[method](path.replace(/\/\*$/, '/*rest'), ...handlers);
registerPlainRoutes({ get: add('get'), post: add('post') });
const askPlain = await serve(express().use(express.json(), router));
assert.equal((await askPlain('GET /notes/3')).whole, '200 {"id":3}');
assert.equal((await askPlain('GET /notes/x')).status, 404);
assert.equal((await askPlain('POST /notes', {}, { text: 'a' })).whole, '201 {"text":"a"}');
assert.equal((await askPlain('POST /notes', {}, { text: 'a', more: 1 })).status, 400);
assert.equal((await askPlain('POST /search', {}, { text: ' a ' })).whole, '200 {"text":"a"}');
assert.equal((await askPlain('POST /search', {}, { text: 1 })).status, 422);
assert.equal((await askPlain('GET /files/a/b.txt')).whole, '200 a/b.txt');
assert.equal((await askPlain('GET /admin', { 'X-Site': 'admin.example' })).whole, '200 admin');
assert.equal((await askPlain('GET /admin')).status, 404);
assert.deepEqual(logged, ['/notes/3']);

// The library.
const scanned = await scan();
const notes: Note[] = scanned.notes;
assert.deepEqual([scanned.ok, scanned.problems, Array.isArray(notes)], [true, [], true]);

console.log('Everything works as it did.');
