import { createServer } from 'node:http';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseHost, parsePath } from '../src/model/path/syntax.js';
import { InputError } from '../src/base/errors.js';
import { readComment } from '../src/tags/syntax/comment.js';
import { parseLiterals } from '../src/tags/syntax/grammar.js';
import { splitList } from '../src/tags/syntax/lists.js';
import { TagRegistry } from '../src/tags/registry.js';
import { doc, docroute, guards, load, Project, scanned } from './support/project.js';
import { listen } from './support/serve.js';

const seed = 2026;
const soup = (pieces: string[], maxLength = 14) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));
const SYNTAX = [
  ...'()[]{}<>\'"`\\/:=,|?*+.^$-@ \n‘“（，',
  'a',
  'id',
  'GET',
  'name',
  '\\d',
  '%',
  '%2F',
  '5',
  '*\\/',
  '__proto__',
  '文',
];

describe('parsers never crash', () => {
  const onlyRefuses = (parse: (text: string) => unknown) => (text: string) => {
    try {
      parse(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  };
  test.each([
    ['paths', parsePath],
    ['hosts', parseHost],
    ['lists', splitList],
    ['literals', (text: string) => parseLiterals(`(${text}`)],
  ])('%s', (_name, parse) =>
    fc.assert(fc.property(soup(SYNTAX), onlyRefuses(parse)), { seed, numRuns: 20_000 }),
  );

  const registry = new TagRegistry();
  const tagged = fc
    .array(
      fc.tuple(
        fc.constantFrom(...[...registry].map(({ name }) => `@${name}`), '@example', '```'),
        soup(SYNTAX, 8),
      ),
      { maxLength: 3 },
    )
    .map((tags) => tags.map((tag) => tag.join('')).join(' '));

  test('comments', () => {
    const read = (text: string) =>
      void readComment(
        { text, line: 1, columns: [] },
        { kind: 'function', name: 'a', file: 'a.ts' },
        registry,
      );
    fc.assert(fc.property(tagged, read), { seed, numRuns: 20_000 });
  });

  test('whole runs: every fault is reported as bad input', async () => {
    const comment = (text: string) => `/** ${text.replaceAll('*/', '* /')} */`;
    const sources = fc
      .sample(fc.tuple(tagged, tagged), { seed, numRuns: 1500 })
      .map(([onClass, onMethod], index) => [
        `src/controllers/c${index}.ts`,
        `${comment(onClass)}\nexport class C {\n${comment(`@get /c${index}/{id}\n${onMethod}`)}\nshow(id) {} }`,
      ]);
    const { problems } = await new Project(Object.fromEntries(sources)).attempt({ cache: false });
    expect(problems.length).toBeGreaterThan(1000);
    expect(
      problems.filter(({ code, line, hint }) => code === 'tag-failed' || !line || !hint),
    ).toEqual([]);
  });
});

test("if a guard's name is written in a route's tags, it runs or generation fails", async () => {
  const writings = [
    '@middleware X',
    '@middleware(X)',
    '@Middleware ( "X" )',
    '@middleware: X',
    '@middleware=X',
    '@middleware [X]',
    '@middleware{X}',
    '@middlewares X',
    '@midleware X',
    '@middleware audit, X',
    '@middleware audit X',
    '@middleware audit and X',
    '@middleware audit; X',
    '@middleware audit | X',
    '@middleware audit\nX',
    '@middleware audit,\nX',
    '@middleware\nX',
    '@middleware\n- X',
    '@middleware(audit), X',
    '@middleware(audit)(X)',
    '@middleware audit - X',
    '@middleware throttle:5,X',
    '@middleware throttle:5, X',
    'middleware=X',
    "middleware: 'X'",
    '@use X',
    '＠middleware X',
    '@ middleware X',
    '@@middleware X',
    '@middleware（X）',
  ];
  const shapes = [
    '@get /p W',
    '@get /p\nW',
    "@get('/p') W",
    "@get('/p')\nW",
    'W\n@get /p',
    'Prose. W\n@get /p',
    '@get /p - prose W',
    '@des Some words W\n@get /p',
    '@get /p\n@param req W',
    '@get /p\n- W',
    '@get /p\n* W',
    '@get /p\n\tW',
    '```\n@get /p\nW',
  ];
  const cases = shapes
    .flatMap((shape) => writings.map((writing) => shape.replace('W', writing.replace('X', 'auth'))))
    .filter(
      (text) =>
        /[@＠] ?\w*(?:ware|use)|@get\S* ?\S*\s+middleware/.test(text) &&
        !/(?:Prose\.|prose|words|req|-) @use/.test(text),
    );
  const files = cases.map((text, index) => [
    `src/controllers/c${index}.ts`,
    `import 'x';\n${doc(...text.replace('/p', `/p${index}`).split('\n'))}export function show(req, res) {}`,
  ]);
  const { routes, problems } = await new Project({
    ...Object.fromEntries(files),
    'src/middleware/a.ts': guards('auth', 'audit', 'throttle'),
  }).scan();
  const dropped = cases.filter((_, index) => {
    const fails = problems.some(
      ({ file, severity }) => severity === 'error' && file.endsWith(`/c${index}.ts`),
    );
    return !fails && !routes.find(({ path }) => path === `/p${index}`)?.middleware.includes('auth');
  });
  expect(cases.length).toBeGreaterThan(300);
  expect(dropped).toEqual([]);
});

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
