import { createServer } from 'node:http';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { load, Project, scanned } from '../support/project.js';
import { listen } from '../support/serve.js';
import { seed, soup } from '../support/soup.js';

describe('text stays text', () => {
  const NASTY = [
    ...'\'"`\\\n\r\u2028\u2029\x1b\x00\x9b\u202e\ud800<>&%$ ',
    '*/',
    '${x}',
    '//',
    '\x1b[2J',
    '<%= 1 %>',
    '@ts-ignore',
    '$&',
    '__proto__',
    'é',
    '😀',
    'a',
  ];
  const texts = fc
    .sample(soup(NASTY, 6), { seed, numRuns: 150 })
    .map((text, index) => `${text}${index}`)
    .concat('__proto__', '@ts-expect-error');
  const inPath = (text: string) => `x${text.replace(/[^'"`&$ a\w😀é>]/gu, '')}`;

  test('in generated code, the OpenAPI document and the terminal', async () => {
    const config = `import texts from './texts.json' with { type: 'json' };
export default { tags: [{ name: 'text', apply(draft, args) {
  const { text, path } = texts[args.values[0]];
  const route = draft.addRoute();
  route.paths.add(path);
  Object.assign(route, { name: text, description: text });
  route.meta.set(text, [text]);
  route.defaults.set('value', text);
  draft.events.add(text);
} }] };`;
    const handlers = texts.map(
      (_, index) =>
        `/** @text ${index} */\nexport const h${index} = (value: string, req: object) => ({ value, route: currentRoute(req) });`,
    );
    const project = new Project({
      'texts.json': texts.map((text) => ({ text, path: `/${inPath(text)}` })),
      'docroute.config.mjs': config,
      'src/controllers/a.ts': `import { currentRoute } from '../routes/docroute/support.js';\n${handlers.join('\n')}`,
    });
    await project.generate();
    expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });

    const app = load('express')();
    load(project.path('build/routes/index.js')).registerRoutes(app);
    const send = await listen(createServer(app));
    const { route } = load(project.path('build/routes/docroute/urls.js'));
    for (const text of texts) {
      const { json } = await send(`GET ${route(text)}`);
      expect([json.value, json.route.name, Object.entries(json.route.meta)]).toEqual([
        text,
        text,
        [[text, [text]]],
      ]);
    }

    const outputs = await Promise.all(
      [
        ['route:openapi'],
        ['route:list', '--json'],
        ['route:list'],
        ['route:match', `/${inPath(texts[3])}`],
      ].map((args) => project.cli(...args)),
    );
    for (const { stdout } of outputs)
      expect(stdout.replaceAll('\n', '')).toMatch(/^[^\p{Cc}\u2028\u2029\u202e]+$/u);
    const summaries = Object.values(JSON.parse(outputs[0].stdout).paths).map(
      ({ get }) => get.summary,
    );
    expect(summaries.sort()).toEqual(texts.toSorted());
    expect(JSON.parse(outputs[1].stdout).map(({ name }) => name)).toEqual(texts);
    expect(outputs[2].stdout.split('\n')).toHaveLength(texts.length + 4);
  });

  test('from a quoted value into the table', async () => {
    const written = texts.filter((text) => !/[\n\r\ud800]|\\(?:\\|'|$)|\*\\\//.test(text));
    const handlers = written.map(
      (text, index) =>
        `/** @get /r${index} @des('${text.replaceAll("'", "\\'").replaceAll('*/', '*\\/')}') */\nexport function h${index}() {}`,
    );
    const { routes, problems } = await scanned(handlers.join('\n'));
    expect(problems).toEqual([]);
    expect(routes.map(({ description }) => description)).toEqual(written);
  });

  test('in an error message', async () => {
    const project = new Project({
      'src/controllers/a\x1b[2J.ts':
        '/** @get /a @middleware \x1b]0;x\x07 */\nexport function a() {}',
    });
    const { stderr } = await project.cli('route:file');
    expect(stderr).toContain('a\\u001b[2J.ts:1:13');
    expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});
