import { expect, test } from 'vitest';
import { doc, scanned, TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

const handler = (...lines: string[]) => `${doc(...lines)}export function a() {}`;

test.each([
  ['@attr.need_auth true', 'warning', '@meta(need_auth=true)'],
  ['@config.request_limit 15', 'warning', '@meta(request_limit=15)'],
  ['@ajax true', 'warning', '@when(isAjax)'],
  ['@AsFailRoute', 'warning', '@fallback'],
  ['@asFailRoute true', 'warning', '@fallback'],
  ['@requestable false', 'warning', 'Remove its route tag'],
  ['@decorator \\App\\Wrap', 'warning', '@transform'],
  ['@Rest\\Post("/x")', 'warning', '@Post(…)'],
  ["@State('is_ajax', true)", 'error', '@meta(is_ajax=true)'],
  ["@Series('roles', 'admin')", 'error', "@meta{roles='admin'}"],
  ['@IsGranted("ROLE_ADMIN")', 'error', '@middleware granted("ROLE_ADMIN")'],
])('%s is reported with our spelling', async (line, severity, ours) => {
  const { problems } = await scanned(handler('@get /a', line));
  expect(problems).toMatchObject([{ severity, line: 3, hint: expect.stringContaining(ours) }]);
});

test.each([
  '@attr {string} name',
  '@config {number} size',
  '@ajax false',
  '@ajax calls come from the dashboard',
  '@requestable true',
  '@OA\\Response(response=200)',
])('%s is left alone', async (line) => {
  expect(await scanned(handler('@get /a', line))).toMatchObject({ problems: [], notes: [] });
});

test("swagger-php's operation is a warning with no route, a note with one, and can be ignored", async () => {
  const tag = '@OA\\Get(path="/x")';
  const hint = expect.stringContaining('@get /x');
  expect((await scanned(handler(tag))).problems).toMatchObject([{ severity: 'warning', hint }]);
  expect(await scanned(handler(tag, '@get /x'))).toMatchObject({ problems: [], notes: [{ hint }] });
  expect((await scanned(handler(tag), { ignoreTags: 'OA' })).problems).toEqual([]);
});

test.each([
  ['@get /blogs/:blog-id', 'problems', '{blog-id}'],
  ['@get /blogs/:blog-post-id/edit', 'problems', '{blog-post-id}'],
  ['@delete /books/[:id]', 'notes', '{id} if it is required'],
  ["@Get('/user/{id}', 'user.show')", 'problems', "name='user.show'"],
  ["@Route('/user/{id}', 'user.show')", 'problems', "name='user.show'"],
  ["@Get('/user/{id}', 'show')", 'notes', "name='show'"],
])('%s, which may mean something else, is served and reported', async (line, list, ours) => {
  const result = await scanned(handler(line));
  expect(result).toMatchObject({
    problems: [],
    notes: [],
    [list]: [{ hint: expect.stringContaining(ours) }],
  });
  expect(result.codes.join()).not.toContain('error');
});

test.each([
  ['@get /flights/:from-:to', ['GET /flights/{from}-{to}']],
  ['@get /blogs/{blog-id}', ['GET /blogs/{blog-id}']],
  ["@Get('/', 'index.html')", ['GET /', 'GET /index.html']],
  ["@Route(null, ['POST'])", ['POST /']],
  ["@Route(null, ['POST'], 'save')", ['POST / save']],
  ["@Route('/a', ['POST'], null)", ['POST /a']],
  ["@Route(path: '/a', name: null, host: null)", ['GET /a']],
  ["@Get('null')", ['GET /null']],
  ["@Get('/a', middleware: [auth::class, \\App\\Http\\audit::class])", ['GET /a [auth audit]']],
  ['@get /a @middleware auth::class', ['GET /a [auth]']],
])('%s', async (line, lines) => {
  const result = await scanned(handler(line));
  expect([result.problems, result.notes, result.lines.sort()]).toEqual([[], [], lines]);
});

test.each(TARGETS)("PHP's arrows, ::class and null are served as meant on %s", async (target) => {
  const project = projectWithKit(target, {
    'src/controllers/a.ts': `import { HttpError } from '../routes/docroute/http.js';
      /** @provides Role */ export function role(): string { throw new HttpError(403); }
      /** @Route('/p') */
      export class A {
        /** @Get('/a/{id}', requirements: ['id' => '[0-9]+']) */ a(id: string) { return id; }
        /** @Get('/b/{id}', where=[id => [0-9]+]) */ b(id: string) { return id; }
        /** @get /c/{id} @where(['id' => '[0-9]+']) */ c(id: string) { return id; }
        /** @Route(null, ['POST'], middleware: [Role::class]) */ save() { return 'saved'; }
      }`,
  });
  await project.generate();
  await project.transpile();
  const send = await serve(project);
  const lines = ['a/1', 'a/x', 'b/1', 'b/x', 'c/1', 'c/x'].map((path) => `GET /p/${path}`);
  const answers = await Promise.all([...lines, 'POST /p'].map((line) => send(line)));
  expect(answers.map(({ status }) => status)).toEqual([200, 404, 200, 404, 200, 404, 403]);
});

test.each([
  "@Get('/a/{page}', defaults: ['page' => null])",
  '@get /a/{page} @defaults(page=null)',
  '@Get(self::PATH)',
  '@get /a @middleware(auth::ADMIN)',
])('%s is refused', async (line) => {
  expect((await scanned(handler(line))).problems).toMatchObject([{ severity: 'error' }]);
});

test.each([
  "@conventions @Role('admin')",
  "@conventions @hidden @Role('admin')",
  "@conventions @public @Role('admin')",
  "Lists things. @Role('admin') @conventions",
  '@conventions @auth',
])('an unknown tag on one line with others is an error: %s', async (line) => {
  const { problems } = await scanned(`/** ${line} */ export class A { getIndex() {} }`);
  expect(problems).toMatchObject([
    { severity: 'error', message: expect.stringMatching(/@(?:Role|auth)/) },
  ]);
});

test('a call in a sentence stays prose', async () => {
  const source = "/** Replaces @Role('admin') of the old app. @get /a */ export function a() {}";
  expect(await scanned(source)).toMatchObject({ problems: [], lines: ['GET /a'] });
});

test.each([
  [{ prefix: 'cats' }, '/v1/cats/all', []],
  [{ parent: 'cats', prefix: 'cats' }, '/v1/cats/all', []],
  [{ parent: 'cats', prefix: 'old' }, '/v1/cats/old/all', []],
  [{ prefix: 'pets' }, '/v1/cats/pets/all', ['nested-groups']],
])("a route's group %j in a controller's group", async (group, path, noted) => {
  const result = await scanned(
    `/** @Controller(parent: 'cats') */
    export class Cats { /** @Route(path: 'all', group: 'cats-v1', version: 'v1') */ all() {} }`,
    {
      groups: { cats: { prefix: 'cats', middleware: 'auth' }, 'cats-v1': group },
      versions: { v1: {} },
    },
  );
  expect(result).toMatchObject({ problems: [], noted, lines: [`GET ${path} [auth]`] });
});

test("a folder's route.ini puts the folder in the names that @conventions gives", async () => {
  const { lines } = await scanned(
    '',
    { folderPrefixes: true },
    {
      'src/controllers/backend/route.ini': 'name = backend',
      'src/controllers/backend/home.ts':
        '/** @conventions */ export class HomeController { /** @get */ index() {} private getSecret() {} }',
    },
  );
  expect(lines).toEqual(['GET /backend/home backend.home.index']);
});
