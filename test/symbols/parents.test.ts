import { expect, test } from 'vitest';
import { scanned } from '../support/project.js';
import { child } from '../support/workspace.js';

const CLASS = '/** @middleware auth */\nclass Base {}';
const EXPORTED = CLASS.replace('class', 'export class');
const FILES = {
  'src/base.ts': EXPORTED,
  'src/default.ts': CLASS.replace('class', 'export default class'),
  'src/space.ts': `export namespace Web.Api {\n${EXPORTED}\nexport class Sub extends Base {} }`,
  'src/all.ts': `import * as base from './base.js';
    export * as lib from './base.js';
    export * from 'express';
    export * from './space.js';
    export const Same = base.Base;
    export default { Base: base.Base };`,
  'src/old.cjs': `${CLASS}\nconst all = { deep: { Base } };\nmodule.exports = all;`,
  'src/broken.ts': "export * from 'express';\nexport * from './gone.js';",
};
const BASE = "import { Base } from '../base.js';";
const LIB = "import * as lib from '../base.js';";

test.each([
  [`${BASE} const B = Base;`, 'B'],
  [`${LIB} const B = lib.Base as any;`, 'B'],
  [`${LIB} const { Base: B } = lib;`, 'B'],
  [`${LIB} import B = lib.Base;`, 'B'],
  [`${BASE} const bases = { web: { Base } };`, 'bases.web.Base'],
  ["const { Base } = await import('../base.js');", 'Base'],
  ["const B = require('../default.js').default;", 'B'],
  ['', "require('../base.js').Base"],
  ["const { Base } = require('../old.cjs').deep;", 'Base'],
  ["import { Web } from '../all.js';", 'Web.Api.Sub'],
  ["import * as all from '../all.js';", 'all.lib.Base'],
  ["import { Same } from '../all.js';", 'Same'],
  ["import all from '../all.js';", 'all.Base'],
  [`import 'x';\nnamespace Local {\n${EXPORTED} }`, 'Local.Base'],
])('after %j the guard of %s is inherited', async (imports, parent) => {
  expect(await scanned(child(imports, parent), {}, FILES)).toMatchObject({
    problems: [],
    lines: ['GET /cats [auth]'],
  });
});

test.each([
  [`${BASE} const B = Audited(Base);`, 'B', ' [auth]'],
  [BASE, "Audited('cats', Base)", ' [auth]'],
  [`${BASE} let B = Base;`, 'B', ' [auth]'],
  [`${BASE} const B = flag ? Base : Object;`, 'B', ''],
  ['', 'BaseController', ''],
  ['', 'globalThis.Base', ''],
  ['declare class Base {}', 'Base', ''],
  ['const bases = load();', 'bases.Base', ''],
])('after %j there is a warning about %s', async (imports, parent, guard) => {
  expect(await scanned(child(imports, parent), {}, FILES)).toMatchObject({
    codes: ['warning:unknown-parent'],
    lines: [`GET /cats${guard}`],
  });
});

test.each([
  ["import { Base } from '../broken.js';", ['unknown-parent']],
  ["import * as lib from '../gone.js'; const { Base } = lib;", ['unknown-parent']],
  ['const Base = Other, Other = Base;', ['unknown-parent']],
  ["import { Router as Base } from '../all.js';", []],
  ['const Base = EventTarget;', []],
])('%j reports %j', async (imports, codes) => {
  expect((await scanned(child(imports, 'Base'), {}, FILES)).codes).toEqual(codes);
});

test.each([
  "import { Cats } from '../cats.js';\nconst cats = new Cats();\nexport { cats };",
  "import { Cats } from '../cats.js';\nconst Same = Cats;\nexport const cats =\n  new Same();",
  "module.exports = new (require('../cats.js').Cats)();",
])('a file with no tags serves its instance: %j', async (source) => {
  const files = { ...FILES, 'src/cats.ts': child("import { Base } from './base.js';", 'Base') };
  expect(await scanned(source, {}, files)).toMatchObject({
    problems: [],
    lines: ['GET /cats [auth]'],
  });
});

test('an instance whose class cannot be found gets a note', async () => {
  const source = "import { Cats } from '../gone.js';\nexport default new Cats();";
  expect(await scanned(source)).toMatchObject({ problems: [], noted: ['unknown-parent'] });
});

test.each([
  ["import limit from 'rate-limiter';", {}, 'the package rate-limiter is neither installed'],
  ["import { limit } from '../gone.js';", {}, '"../gone.js", which leads to no file'],
  ["import { limit } from '../base.js';", FILES, 'which has no value named limit'],
  [
    '',
    { 'src/middleware/index.ts': "export { limit } from '@acme/limits/redis';" },
    'the package @acme/limits is neither installed',
  ],
])('middleware that cannot be imported gets its real cause: %j', async (imports, files, cause) => {
  const source = `${imports}\nexport class A {\n/** @get /a @middleware limit */\na() {} }`;
  expect((await scanned(source, {}, files)).problems).toMatchObject([
    { code: 'unknown-middleware', message: expect.stringContaining(cause) },
  ]);
});
