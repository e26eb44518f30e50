// What `init` makes of an empty folder: a project that builds, starts, and is clean.
import { expect, test, vi } from 'vitest';
import { build, lint, start } from '../support/own-project.js';
import { load, Project, type Target } from '../support/project.js';

const FAILING = `/** @get /fail/{id} */
export function fail() {
  throw new Error("secret");
}
`;

/** For each framework, a middleware of the app that fails when a request has the header `x-fail`. */
const FAILING_MIDDLEWARE = {
  express5: 'app.use((req, _res, next) => next(req.get("x-fail") && new Error("secret")));',
  fastify:
    'app.addHook("onRequest", async (req) => { if (req.headers["x-fail"]) throw new Error("secret"); });',
  koa: 'app.use((ctx, next) => { if (ctx.get("x-fail")) throw new Error("secret"); return next(); });',
  hono: 'app.use((c, next) => { if (c.req.header("x-fail")) throw new Error("secret"); return next(); });',
};

const targets = Object.keys(FAILING_MIDDLEWARE) as (keyof typeof FAILING_MIDDLEWARE)[];

/** The folder has only the packages that the printed commands would install. */
async function initialised(target: Target, lang: string, type?: string) {
  const project = new Project({ 'package.json': { type } }, target);
  if (!type) project.remove('package.json');
  const name = target.replace(/\d/, '');
  const flags = name === 'express' ? [] : ['--target', name];
  const { status, stdout, stderr } = await project.cli('init', '--lang', lang, ...flags);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(new RegExp(`npm install ${name}.*npm run dev`, 's'));

  const created = [...stdout.matchAll(/created (\S+)/g)].map(([, file]) => file);
  expect(await lint(project, [...created, `src/routes/index.${lang}`])).toEqual([]);
  return { project, stdout };
}

const post = (body: string) => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/json' },
  body,
});

test.each(targets)('a %s app answers every error with a problem document', async (target) => {
  const { project } = await initialised(target, 'ts');
  project.write({
    'src/controllers/fail.ts': FAILING,
    'src/app.ts': project
      .read('src/app.ts')
      .replace(/^registerRoutes/m, `${FAILING_MIDDLEWARE[target]}\n$&`),
  });
  await build(project);
  const { origin, log } = await start(project);

  const greeting = await fetch(`${origin}/greetings`, post('{"name": "Ada"}'));
  expect([greeting.status, await greeting.json()]).toEqual([201, { message: 'Hello, Ada!' }]);

  // Koa and Hono hand a parameter that cannot be decoded to the handler as it is.
  const undecodable = target === 'koa' || target === 'hono' ? 500 : 400;
  const failures: [string, RequestInit, number][] = [
    ['/greetings', post('{"name": ""}'), 400],
    ['/greetings', post('{"name":'), 400],
    ['/greetings', {}, 404],
    ['/nowhere', {}, 404],
    ['/nowhere', post('{}'), 404],
    ['/fail/1', {}, 500],
    ['/fail/%E0', {}, undecodable],
    ['/nowhere', { headers: { 'x-fail': 'yes' } }, 500],
  ];
  for (const [path, request, status] of failures) {
    const answer = await fetch(origin + path, request);
    const text = await answer.text();
    expect([path, answer.status, answer.headers.get('content-type')]).toEqual([
      path,
      status,
      expect.stringContaining('application/problem+json'),
    ]);
    expect(JSON.parse(text)).toMatchObject({ type: 'about:blank', status });
    expect(text).not.toMatch(/secret|\.js/);
  }
  const unexpected = failures.filter(([, , status]) => status === 500);
  await vi.waitFor(() => expect(log().match(/Error: secret/g)).toHaveLength(unexpected.length));
});

test.each([...targets.map((target) => [target, 'commonjs'] as const), ['hono', 'module'] as const])(
  'a %s app in JavaScript starts as %s',
  async (target, type) => {
    const { origin } = await start((await initialised(target, 'js', type)).project);
    expect((await fetch(`${origin}/greetings`, post('{"name": "Ada"}'))).status).toBe(201);
    expect(await (await fetch(`${origin}/nowhere`)).json()).toMatchObject({ status: 404 });
  },
);

test('it has the safe options, ignores what is built, and installs a TypeScript that its tools accept', async () => {
  const { project, stdout } = await initialised('express5', 'ts');
  expect(project.read('docroute.config.ts')).toMatch(
    /strict: true.*unknownFields.*trimResults: true/s,
  );
  expect(project.read('.gitignore')).toMatch(/^node_modules\ndist$/m);
  // This repository has both tools installed beside its own TypeScript, which npm allows only if they accept it.
  const [major] = load('typescript/package.json').version.split('.');
  expect(stdout).toContain(` typescript@${major} `);
});
