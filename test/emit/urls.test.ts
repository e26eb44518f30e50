import { createServer } from 'node:http';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { docroute, load, Project } from '../support/project.js';
import { listen } from '../support/serve.js';
import { seed, soup } from '../support/soup.js';

test('the URL built for a route matches it with the same parameters', async () => {
  const paths = [
    '/a/{x}',
    '/b/{x}/{y?}',
    '/c/{x}-{y}',
    '/d/{x}.{y}.json',
    '/e/{x*}',
    '/f/{x:[a-z]+}/{y*}',
    '/g[/{x}/é/{y}]',
    '/h/{x}\\:{y}',
    '/{x?}/i j',
  ];
  const project = new Project({
    'src/controllers/a.js': paths
      .map(
        (path, index) =>
          `/** @get('${path}', name=r${index}) */\nexport const r${index} = (req, res) => res.json([${index}, req.params]);`,
      )
      .join('\n'),
  });
  await docroute.generate({ cwd: project.dir });
  const app = load('express')();
  load(project.path('src/routes/index.js')).registerRoutes(app);
  const send = await listen(createServer(app));
  const { route } = load(project.path('src/routes/docroute/urls.js'));
  const value = soup([...'xyz-./%?#&+: é😀\\', '..', '%2F'], 4);
  let built = 0;

  await fc.assert(
    fc.asyncProperty(fc.nat(paths.length - 1), value, value, async (index, x, y) => {
      const params = paths[index].includes('{y') ? { x, y } : { x };
      let url: URL;
      try {
        url = new URL(route(`r${index}`, params), send.origin);
      } catch (error) {
        return void expect(error.message).toMatch(/^Cannot build the URL/);
      }
      built++;
      expect(url.origin).toBe(send.origin);
      expect((await send(`GET ${url.pathname}`)).json).toEqual([index, params]);
    }),
    { seed, numRuns: 1500 },
  );
  expect(built).toBeGreaterThan(600);
  expect(() => route('nope')).toThrow('no route named "nope"');
  expect(() => route('r0')).toThrow('"x" is missing');
  expect(() => route('r5', { x: '1' })).toThrow('does not match');
});
