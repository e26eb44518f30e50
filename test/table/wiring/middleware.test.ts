import { describe, expect, test } from 'vitest';
import { guards, scanned } from '../../support/project.js';

describe('finding middleware', () => {
  const importsOf = async (source: string, config = {}, files = {}) => {
    const { project } = await scanned(source, {}, files);
    await project.generate(config);
    return project.read('src/routes/app.ts');
  };
  const guarded = (name: string) =>
    `/** @get /a @middleware ${name} */\nexport function a(req, res) {}\n`;

  test.each([
    [guarded('auth') + guards('auth'), {}, {}, "{ a, auth } from '../controllers/a.js'"],
    [
      `${guarded('auth')}/** @post /auth */\nexport function auth(req, res) {}`,
      {},
      {},
      "auth } from '../middleware/all.js'",
    ],
    [
      guarded('rate-limit'),
      {},
      { 'src/middlewares/rate-limit.ts': 'export default () => {};' },
      "import rateLimit from '../middlewares/rate-limit.js'",
    ],
    [
      guarded('auth'),
      {},
      { 'src/middleware/index.ts': "export * from './all.js';" },
      "{ auth } from '../middleware/all.js'",
    ],
    [guarded('jwt'), {}, { 'src/middleware.ts': guards('jwt') }, "{ jwt } from '../middleware.js'"],
    [
      guarded('jwt'),
      { middleware: { paths: 'lib' } },
      { 'lib/x.ts': guards('jwt') },
      "{ jwt } from '../../lib/x.js'",
    ],
    [
      `import { jwt } from '../security.js';\n${guarded('jwt')}`,
      {},
      { 'src/security.ts': guards('jwt') },
      "{ jwt } from '../security.js'",
    ],
    [
      guarded('auth'),
      { middleware: { aliases: { auth: './src/security.ts#jwt' } } },
      { 'src/security.ts': guards('jwt') },
      "get('/a', jwt, a)",
    ],
    [
      guarded('json'),
      { middleware: { aliases: { json: "express#json({limit: '1kb'})" } } },
      {},
      "get('/a', json({ limit: '1kb' }), a)",
    ],
    [
      guarded('Guards.admin'),
      {},
      { 'src/middleware/g.ts': 'export const Guards = { admin() {} };' },
      "methodOf(Guards, 'admin')",
    ],
  ])('%j %j', async (source, config, files, expected) =>
    expect(await importsOf(source, config, files)).toContain(expected),
  );

  test("a controller's export cannot shadow the guard of its folder", async () => {
    const text = await importsOf(
      `${guards('auth')}/** @get /a */\nexport function a(req, res) {}`,
      {},
      { 'route.ini': 'middleware=auth' },
    );
    expect(text).toContain("{ auth } from '../middleware/all.js'");
  });

  test.each([
    [{}, { 'src/middleware/b.ts': guards('auth') }, 'ambiguous-name'],
    [{ middleware: { aliases: { auth: './gone.ts#auth' } } }, {}, 'unknown-middleware'],
    [{ middleware: { aliases: { auth: 'not-installed#default' } } }, {}, 'unknown-middleware'],
  ])('%j %j is %s', async (config, files, code) =>
    expect((await scanned(guarded('auth'), config, files)).codes).toEqual([code]),
  );
});
