// Uploads beside other libraries, and under a cap on memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../support/folders.js';
import { load, Project } from '../../support/project.js';
import { APPS, listen, projectWithKit, serverOf } from '../../support/serve.js';

test('multer works as middleware, and a schema may check the files', async () => {
  const project = new Project({
    'src/controllers/a.ts': `import multer from 'multer';
      import { z } from 'zod';
      export const inMemory = multer().single('file');
      export const Form = z.object({ file: z.file().max(3), count: z.coerce.number() });
      const told = async ({ file, count }) => [await file.text(), count];
      /** @post /own @middleware inMemory */ export const own = (req) => [String(req.file.buffer), req.body.count];
      /** @post /both @middleware inMemory */ export const both = (body: { file: File; count: number }) => told(body);
      /** @post /schema @validate(body=Form) */ export const schema = (body: z.infer<typeof Form>) => told(body);`,
  }).install('multer', 'zod');
  await project.generate();
  const app = APPS.express5();
  load(project.transpile().path('build/routes/index.js')).registerRoutes(app);
  const send = await listen(createServer(app));
  const post = async (path: string, content = 'abc') => {
    const body = new FormData();
    body.append('count', '2');
    body.append('file', new File([content], 'a.txt'));
    return (await fetch(send.origin + path, { method: 'POST', body })).json();
  };
  expect(await post('/own')).toEqual(['abc', '2']);
  expect(await post('/both')).toEqual(['abc', 2]);
  expect(await post('/schema')).toEqual(['abc', 2]);
  expect(await post('/schema', 'abcd')).toMatchObject({ status: 422 });
  expect((await send('POST /schema', {}, {})).status).toBe(422);
});

const MIB = 2 ** 20;

/** Sends 1 GiB in chunks, whatever the answer. Gives the status line, and how much had gone by then. */
async function flood(port: number) {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  const head = 'Content-Type: multipart/form-data; boundary=frontier\r\nTransfer-Encoding: chunked';
  socket.write(`POST /a HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`);
  const chunk = Buffer.from(`${MIB.toString(16)}\r\n${'x'.repeat(MIB)}\r\n`);
  let sent = 0;
  const answer = once(socket, 'data').then(([data]) => [String(data).slice(9, 12), sent]);
  for (; sent < 1024 && !socket.destroyed; sent++) {
    await new Promise((resolve) => socket.write(chunk, resolve));
    await new Promise(setImmediate);
  }
  socket.destroy();
  return answer;
}

// Fastify and Koa read Node's request with the same code as Express.
test.each(['express5', 'hono'] as const)(
  '%s refuses 1 GiB early, within 256 MiB of memory',
  async (target) => {
    const project = projectWithKit(target, {
      'src/controllers/a.ts': `/** @post /a */ export const a = (body: { file: File }) => body.file.size;
      /** @get /peak */ export const peak = () => process.resourceUsage().maxRSS / 1024;`,
      'src/main.ts': `import { createServer } from './kit.js';
      import { registerRoutes } from './routes/index.js';
      const server = await createServer((app) => registerRoutes(app), {});
      server.listen(0, '127.0.0.1', () => console.log(String(server.address().port)));`,
    });
    await project.generate();
    // Buffers are outside the heap, so Node's own flag would not cap them.
    const command = 'ulimit -d 262144 && exec "$0" build/main.js';
    const server = spawn('sh', ['-c', command, process.execPath], { cwd: project.transpile().dir });
    onTestFinished(() => void server.kill());
    const port = Number((await once(server.stdout, 'data'))[0]);

    const [status, sent] = await flood(port);
    expect(status).toBe('413');
    expect(sent).toBeLessThan(64);
    const peak = await (await fetch(`http://127.0.0.1:${port}/peak`)).json();
    expect(peak).toBeLessThan(256);
  },
);

describe('beside other body libraries', () => {
  const served = async (target: 'fastify' | 'koa', prepare: (app) => unknown) => {
    const source =
      '/** @post /a */ export const a = async (body: { file: File; n: number }) => [await body.file.text(), body.n];';
    const project = new Project({ 'src/controllers/a.ts': source }, target);
    await project.generate();
    const app = APPS[target]();
    await prepare(app);
    const errors: Error[] = [];
    load(project.transpile().path('build/routes/index.js')).registerRoutes(app, {
      errors: 'problem',
      onError: (error) => errors.push(error),
    });
    const { origin } = await listen(await serverOf(target, app));
    const body = new FormData();
    body.append('n', '2');
    body.append('file', new File(['abc'], 'a.txt'));
    return { json: await (await fetch(`${origin}/a`, { method: 'POST', body })).json(), errors };
  };

  test.each([false, true, 'keyValues'])(
    '@fastify/multipart with attachFieldsToBody: %s',
    async (attachFieldsToBody) => {
      const { json } = await served('fastify', (app) =>
        app.register(load('@fastify/multipart'), { attachFieldsToBody }),
      );
      expect(json).toEqual(['abc', 2]);
    },
  );

  test("a plugin's preParsing hook on Fastify sees the headers", async () => {
    const seen: string[] = [];
    const hook = async (request) => void seen.push(request.headers['content-type']);
    const { json } = await served('fastify', (app) =>
      app.addHook(
        'onRoute',
        (route) => void (route.preParsing = [route.preParsing ?? [], hook].flat()),
      ),
    );
    expect([json, seen]).toEqual([['abc', 2], [expect.stringMatching(/^multipart/)]]);
  });

  test('koa-body, which saves files to disk, gets advice that fits', async () => {
    const formidable = { uploadDir: temporaryFolder() };
    const { errors } = await served('koa', (app) =>
      app.use(load('koa-body').koaBody({ multipart: true, formidable })),
    );
    expect(errors[0].message).toMatch(/Turn that middleware's multipart parsing off/);
  });
});
