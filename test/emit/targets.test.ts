import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { doc, load, Project } from '../support/project.js';
import { listen } from '../support/serve.js';

const route = (path: string, ...tags: string[]) =>
  `${doc(...tags)}\n/** @get ${path} */\nexport const show = () => '${path}';\n`;

describe('the generated code', () => {
  test('a constructor that needs arguments fails at start-up without resolve', async () => {
    const source =
      'class Base { constructor(db) {} }\nexport class A extends Base {\n/** @get */\na() {} }\nexport class B { constructor(db = 1) {}\n/** @get /b */\nb() {} }';
    const project = new Project({ 'src/controllers/a.js': source });
    await project.generate();
    const { registerRoutes } = load(project.path('src/routes/index.js'));
    expect(() => registerRoutes(load('express')())).toThrow('The constructor of A needs arguments');
    expect(project.read('src/routes/app.js')).toContain('controller(B, options);');
  });

  test.each([
    [
      'express5',
      'export const guard = (a, b, c, d) => {};\n/** @get /a middleware=guard */\nexport function a() {}',
      /error handler/,
    ],
    ['fastify', '/** @get /{id} */\nexport function a(id, ctx) {}', /context/],
    ['hono', '/** @get /{id} */\nexport function a(id, res) {}', /response/],
    [
      'fastify',
      `${doc(...Array.from({ length: 31 }, (_, index) => `@get /a domain=h${index}.test`))}export function a() {}`,
      /more than 30/,
    ],
  ] as const)(
    'what %s cannot express is an error that names the route',
    async (target, source, reason) => {
      const { problems } = await new Project({ 'src/controllers/a.ts': source }, target).attempt();
      expect(problems).toMatchObject([
        { code: 'unsupported', message: expect.stringMatching(reason) },
      ]);
      expect(problems[0].message).toMatch(/GET \/.* \(a\)/);
    },
  );

  test('an Express router hands its own parameters down', async () => {
    const project = new Project({
      'src/controllers/a.js':
        '/** @get /a/{id} */\nexport const a = (req, res) => res.json(req.params);',
    });
    await project.generate();
    const [app, router] = [load('express')(), load('express').Router({ mergeParams: true })];
    load(project.path('src/routes/index.js')).registerRoutes(router);
    const send = await listen(createServer(app.use('/:tenant', router)));
    expect((await send('GET /acme/a/7')).json).toEqual({ tenant: 'acme', id: '7' });
  });

  test("Fastify's routes are its own", async () => {
    const project = new Project(
      {
        'src/controllers/a.js': `${route('/users/{id:\\d+}')}/** @get /plain */\nexport const plain = () => 1;`,
      },
      'fastify',
    );
    await project.generate();
    const [app, seen] = [load('fastify')(), []];
    app.addHook('onRequest', async (request) => void seen.push(request.routeOptions.url));
    load(project.path('src/routes/index.js')).registerRoutes(app);
    await app.inject('/users/7');
    expect(seen).toEqual(['/users/:id']);
    expect(app.printRoutes({ commonPrefix: false })).toMatch(
      /\/users\/:id \(GET.*\/plain \(GET, HEAD\)/s,
    );
  });
});
