import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { blocksIn } from '../support/manual.js';
import { load, Project } from '../support/project.js';
import { listen } from '../support/serve.js';

describe('the templates', () => {
  const source =
    '/** Shows one. @get /users/{id:\\d+} @param {number} id */\nexport const show = (id) => ({ id });';
  const make = (more = '') =>
    new Project({
      ...blocksIn('docs/reference/templates.md'),
      'src/controllers/a.js': source + more,
    });

  test.each([
    ['express', () => load('express')(), (app) => app],
    [
      'router',
      () => load('router')(),
      (app) => (req, res) => app(req, res, () => res.writeHead(404).end()),
    ],
  ])('serve on %s', async (target, create, toListener) => {
    const project = make();
    await project.generate({ templates: 'templates', target });
    expect(project.read('src/routes/app.js').includes('Shows one')).toBe(target === 'router');
    const app = create();
    load(project.path('src/routes/index.js')).registerRoutes(app);
    const send = await listen(createServer(toListener(app)));
    expect([(await send('GET /users/7')).json, (await send('GET /users/x')).status]).toEqual([
      { id: 7 },
      404,
    ]);
  });

  test('what a custom target lacks, and a broken template, are errors', async () => {
    const project = make('\n/** @get /a domain=a.test */\nexport const a = () => 1;');
    expect(
      (await project.attempt({ templates: 'templates', target: 'router' })).problems,
    ).toMatchObject([{ line: 3, message: expect.stringContaining('needs originOf') }]);
    expect(
      (
        await project
          .write({ 'templates/index.eta': '<%= it.a.b %>' })
          .attempt({ templates: 'templates' })
      ).problems,
    ).toMatchObject([{ code: 'template' }]);
    expect(project.has('src/routes')).toBe(false);
  });
});
