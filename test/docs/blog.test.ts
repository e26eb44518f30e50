import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { load, Project } from '../support/project.js';
import { listen } from '../support/serve.js';
import { formOf } from './reader.js';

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
