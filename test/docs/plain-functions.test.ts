// The pages on replies, providers and uploads, and the blog, as a reader would run them.
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { blocksIn } from '../support/manual.js';
import { load, Project } from '../support/project.js';
import { APPS, listen } from '../support/serve.js';

function formOf(fields: Record<string, string | File>) {
  const form = new FormData();
  for (const entry of Object.entries(fields)) form.append(...entry);
  return form;
}

test('the examples of the manual answer as it says', async () => {
  const pages = ['guide/replies', 'guide/providers', 'recipes/uploads'].map((name) =>
    blocksIn(`docs/${name}.md`),
  );
  const project = new Project(Object.assign({}, ...pages));
  await project.generate();
  const app = APPS.express5().use(load('express').json());
  load(project.transpile().path('build/routes/index.js')).registerRoutes(app);
  const send = await listen(createServer(app));

  const { headers } = await send('POST /session', {}, { name: 'Zoë; x' });
  const cookie = headers['set-cookie'][0].split(';')[0];
  expect((await send('GET /me', { cookie })).json).toEqual({ name: 'Zoë; x' });
  expect((await send('POST /session', {}, { name: 'root' })).json.code).toBe('RESERVED');
  expect((await send('GET /login')).status).toBe(301);
  expect((await send('GET /countdown/2')).text).toBe('data: {"left":2}\n\ndata: {"left":1}\n\n');
  const body = formOf({ image: new File(['abc'], 'a.png'), album: '3' });
  const added = await fetch(`${send.origin}/photos`, { method: 'POST', body });
  expect(await added.json()).toEqual({ name: 'a.png', size: 3, album: 3 });
});

test('the blog signs in by cookie, takes an avatar and has a live feed', async () => {
  const project = new Project().install('zod').copy('examples/blog', '.').transpile();
  expect(Object.values(project.tree('src/controllers')).join()).not.toMatch(/from 'express'/);
  const send = await listen(createServer(load(project.path('build/app.js')).createApp()));

  expect((await send('POST /session', {}, { name: 'author', password: 'x' })).status).toBe(401);
  const signedIn = await send('POST /session', {}, { name: 'author', password: 'author-password' });
  const headers = { cookie: signedIn.headers['set-cookie'][0].split(';')[0] };
  expect((await send('GET /me', headers)).json).toEqual({ name: 'author', role: 'author' });

  const body = formOf({ image: new File(['pixels'], 'me.png', { type: 'image/png' }) });
  const { url } = await (
    await fetch(`${send.origin}/me/avatar`, { method: 'PUT', headers, body })
  ).json();
  expect(await send(`GET ${url}`)).toMatchObject({
    text: 'pixels',
    headers: { 'content-disposition': 'attachment; filename="me.png"' },
  });

  const feed = (await fetch(`${send.origin}/feed`)).body!.getReader();
  await send('POST /posts', headers, { title: 'Live' });
  expect(Buffer.from((await feed.read()).value).toString()).toMatch(/^data: \{.*"Live"/);
  await feed.cancel();

  await send('DELETE /session', headers);
  expect((await send('GET /me', headers)).status).toBe(401);
});
