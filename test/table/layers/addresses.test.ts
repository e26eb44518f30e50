import { expect, test } from 'vitest';
import { scanned } from '../../support/project.js';

const route = (path: string, more = '', name = 'a') =>
  `/** @get('${path}') ${more} */\nexport function ${name}(req, res) {}\n`;

test.each([
  ['/(x|y)/z', '/{part:x|y}/z'],
  ['/ab+cd/:id', '/{part:ab+cd}/{id}'],
  ['/a(bc)+d/v1|v2', '/{part:a(bc)+d}/{part2:v1|v2}'],
  ['/user/[0-9]+', '/user/{part:[0-9]+}'],
  ['/users$', '/users'],
])('the Express 4 pattern %s gets a warning, whose spelling is clean', async (path, ours) => {
  expect((await scanned(route(path))).problems).toMatchObject([
    {
      code: 'regex-path',
      severity: 'warning',
      line: 1,
      hint: expect.stringContaining(`Write ${ours}. `),
    },
  ]);
  expect((await scanned(route(ours))).problems).toEqual([]);
});

test.each([
  ['/ab?cd', '/a[b]cd'],
  ['/ab(cd)?e', '/ab[cd]e'],
])('the warning about %s gives the spelling %s', async (path, ours) => {
  expect((await scanned(route(path))).problems).toMatchObject([
    { severity: 'warning', hint: expect.stringContaining(`write ${ours}.`) },
  ]);
});

test('text that only looks a little like a regex is left alone', async () => {
  const paths = [
    '/c++',
    '/$metadata',
    '/Items(1)',
    '/{lat}+{lng}',
    '/k/:kind(a|b)',
    '/a%7Cb',
    '/a[/b-c]',
  ];
  const source = paths.map((path, index) => route(path, '', `a${index}`)).join('');
  expect((await scanned(source)).problems).toEqual([]);
});

test('a route of its own goes before a path that leaves out a default', async () => {
  const source = route('/p/{page}.{f}', '@defaults(f=html)') + route('/p/{slug}', '', 'b');
  const { problems, project } = await scanned(source);
  expect(problems).toEqual([]);
  const { stdout } = await project.cli('route:match', 'GET', '/p/1');
  expect(stdout).toMatch(/^.*\/p\/\{slug\}/);
});

test('no catch-all can follow a mixed segment that takes in slashes', async () => {
  expect((await scanned(route('/{a:.+}.git/{rest*}'))).codes).toEqual(['invalid-path']);
});
