import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import type * as Lsp from 'vscode-languageserver';
import { Project } from '../support/project.js';
import { Editor } from './editor.js';
import { CONFIG, GUARDS, INI, ORDERS, SHOP, STAFF, USER } from './shop.js';

let editor: Editor;
beforeAll(async () => {
  editor = await Editor.start(new Project(SHOP));
  await editor.type(ORDERS);
  expect(await editor.diagnostics(ORDERS)).toEqual([]);
});
afterEach(async () => {
  await editor.closeAll();
  editor.messages.length = 0;
});
afterAll(() => editor.stop());

describe('completion', () => {
  async function offered(file: string, text: string, triggerKind = 1) {
    const params = { ...(await editor.type(file, text)), context: { triggerKind } };
    const list = await editor.ask<Lsp.CompletionList | null>('textDocument/completion', params);
    return list?.items.map(({ label }) => label);
  }
  const inComment = (line: string) => SHOP[ORDERS].replace('@inject(user)', line);

  it.each([
    ['@¦', ['get', 'middleware', 'also', 'inject'], ['resource']],
    ['@middleware ¦', ['auth', 'signed-in', 'web', 'user', 'this.owns'], ['get', 'this.store']],
    ['@middleware(auth, au¦', ['audit', 'only='], []],
    ['@middleware(auth,\n   *   ¦', ['audit'], []],
    ['@middleware allow(¦', ['Role'], ['auth']],
    ['@middleware allow(Role.¦)', ['Role.Admin', 'Role.Clerk'], ['Role']],
    ["@put('/a', middleware='auth, ¦')", ['audit'], ['name=']],
    ["@put('/a', ¦", ['name=', 'middleware='], ['auth']],
    ['@put /a ¦', ['name='], ['auth']],
    ['@put /a env=¦', ['production'], ['name=']],
    ['@also ¦', ['audit'], []],
    ['@inject(¦', ['user', 'id'], ['auth']],
    ["@inject(id='¦", ['user'], ['id']],
    ['@fromQuery(¦)', ['id'], ['auth']],
    ['@whereNumber ¦', ['id'], ['user']],
    ['@method ¦', ['PUT'], []],
  ])('%s', async (line, wanted, unwanted) => {
    const labels = await offered(ORDERS, inComment(line));
    expect(labels).toEqual(expect.arrayContaining(wanted));
    expect(labels!.filter((label) => (unwanted as string[]).includes(label))).toEqual([]);
  });

  it.each([
    inComment('Some prose ¦'),
    inComment('Write to me@¦'),
    inComment('@middleware auth - because ¦'),
    inComment('@middleware(auth) ¦'),
    inComment('@put /a ¦'),
    inComment('@param ¦'),
    'const glob = "/** @¦";',
    '// @¦',
    '/** @get /a */ export function a(¦) {}',
  ])('offers nothing outside tags: %#', async (text) => {
    expect(await offered(ORDERS, text, 2)).toBeUndefined();
  });

  it('works in a file that does not parse, in a route.ini and in the comments of types', async () => {
    expect(await offered(ORDERS, `${inComment('@fromQuery(¦')}const = `)).toContain('id');
    expect(await offered(INI, 'middleware = web, ¦')).toContain('audit');
    expect(await offered(INI, 'prefix = /a\nmid¦')).toContain('middleware');
    const field = (tag: string) => `export interface A {\n  /** ${tag} */\n  a?: string;\n}`;
    const labels = await offered('src/roles.ts', field('@¦'));
    expect([labels!.includes('minLength'), labels!.includes('get')]).toEqual([true, false]);
    expect(await offered('src/roles.ts', field('@format ¦'))).toContain('email');
  });
});

describe('hover, lenses and symbols', () => {
  async function hover(file: string, piece: string) {
    const found = await editor.ask<Lsp.Hover | null>(
      'textDocument/hover',
      await editor.at(file, piece),
    );
    return (found?.contents as Lsp.MarkupContent | undefined)?.value.replace(/\(<file:.*?>\)/g, '');
  }

  it('shows the whole path, and where each guard comes from', async () => {
    expect(await hover(STAFF, '/sta¦ff')).toBe(
      [
        '**`GET /admin/staff`** → `staff`\n',
        '1. `trace`, global, from [`docroute.config.ts:17`]',
        '2. `signed-in` from [`docroute.config.ts:19`]',
        '3. `audit` from [`docroute.config.ts:19`]',
        '4. `user` from [`src/controllers/admin/route.ini:2`]',
        '5. `log` from [`src/controllers/admin/staff.ts:3`]',
      ].join('\n'),
    );
  });

  it("explains tags and names, and leaves the rest to TypeScript's server", async () => {
    expect(await hover(ORDERS, '@al¦so')).toBe(
      'Adds more guards.\n\n```ts\n/** @also audit */\n```',
    );
    expect(await hover(ORDERS, '(us¦er)')).toContain('provided by `currentUser`');
    expect(await hover(ORDERS, 'Needs au¦th')).toBeUndefined();
  });

  it('puts a lens on each route', async () => {
    const { textDocument } = await editor.type(ORDERS);
    const lenses = await editor.ask<Lsp.CodeLens[]>('textDocument/codeLens', { textDocument });
    expect(
      lenses.map(({ range, command }) => `${range.start.line + 1} ${command!.title}`).sort(),
    ).toEqual([
      '14 POST /orders · trace → auth → audit → log → inject(user)',
      '7 GET /orders/{id} · trace → auth → allow(Role.Admin) → this.owns → inject(user)',
    ]);
  });

  it('finds a handler by its path', async () => {
    const found = await editor.ask<Lsp.SymbolInformation[]>('workspace/symbol', {
      query: '/orders/:id',
    });
    expect(found.map(({ name, location }) => [name, editor.show(location)])).toEqual([
      ['GET /orders/{id}', `${ORDERS}:12 show`],
    ]);
  });
});

describe('definition and references', () => {
  it.each([
    [ORDERS, '@middleware au¦th', `${GUARDS}:1 auth`],
    [ORDERS, "'au¦dit, auth'", `${GUARDS}:2 audit`],
    [ORDERS, 'this.ow¦ns', `${ORDERS}:17 owns`],
    [ORDERS, '(Ro¦le.Admin', 'src/roles.ts:1 Role'],
    [ORDERS, 'Role.Ad¦min', 'src/roles.ts:1 Admin'],
    [ORDERS, '(us¦er)', `${USER}:2 user`],
    [ORDERS, '(bu¦yer=', `${ORDERS}:15 buyer`],
    [ORDERS, '{i¦d}', `${ORDERS}:12 id`],
    [INI, '= w¦eb', `${CONFIG}:19 web`],
    [CONFIG, "'sig¦ned-in, ", `${GUARDS}:1 auth`],
  ])('in %s at %s', async (file, piece, wanted) => {
    const found = await editor.ask<Lsp.Location>(
      'textDocument/definition',
      await editor.at(file, piece),
    );
    expect(editor.show(found)).toBe(wanted);
  });

  it('lists the tags of a guard from its declaration, under its aliases too', async () => {
    const params = {
      ...(await editor.at(GUARDS, 'au¦th')),
      context: { includeDeclaration: false },
    };
    const found = await editor.ask<Lsp.Location[]>('textDocument/references', params);
    expect(found.map((each) => editor.show(each)).sort()).toEqual([
      `${CONFIG}:15 auth`,
      `${CONFIG}:18 auth`,
      `${CONFIG}:18 signed-in`,
      `${CONFIG}:19 signed-in`,
      `${ORDERS}:14 auth`,
      `${ORDERS}:3 auth`,
    ]);
  });
});

describe('quick fixes', () => {
  async function fixed(text: string) {
    const { textDocument } = await editor.type(STAFF, text);
    const [{ range }] = (await editor.diagnostics(STAFF)) as [Lsp.Diagnostic];
    const params = { textDocument, range, context: { diagnostics: [] } };
    const actions = await editor.ask<Lsp.CodeAction[]>('textDocument/codeAction', params);
    return new Map(actions.map(({ title, edit }) => [title, editor.edited(edit!)[STAFF]!]));
  }
  const plain = (tags: string, parameters = '') =>
    `/** @get /staff ${tags} */\nexport function staff(${parameters}) {}\n`;

  it.each([
    ['Change to audit', plain('@middleware log, audti')],
    ['Change to @middleware', plain('@midleware log')],
    ['Change to name', "/** @get('/a', nmae='a') */\nexport function a() {}\n"],
    [
      'Change to this.mine',
      'export class A {\n  /** @get /a @middleware mine */\n  a() {}\n  mine(_q, _s, next) { next(); }\n}\n',
    ],
    ['Import Role from ../../roles.js', plain('@middleware allow(Role.Admin)')],
    ['Add @inject(user)', plain('', 'user: object')],
    [
      'Add @inject(user)',
      "/** @resource('staff') */\nexport class A {\n  index(user: object) {}\n}\n",
    ],
    ['Add @access public', plain('@withoutMiddleware web, user')],
    ['Add @middleware auth', plain('@withoutMiddleware web, user')],
  ])('%s', async (title, text) => {
    const fixes = await fixed(text);
    expect([...fixes.keys()]).toContain(title);
    await editor.type(STAFF, fixes.get(title));
    expect(await editor.diagnostics(STAFF)).toEqual([]);
  });
});

describe('rename', () => {
  const RENAME = 'textDocument/rename';
  async function renamed(file: string, piece: string, newName: string, method = RENAME) {
    const params = { ...(await editor.at(file, piece)), newName };
    return editor.edited(await editor.ask<Lsp.WorkspaceEdit>(method, params));
  }
  const served = async (files: object) => {
    const { problems, routes } = await new Project({ ...SHOP, ...files }).scan({ cache: false });
    expect(problems).toEqual([]);
    return routes.map(({ middleware, providers = [] }) => [...middleware, ...providers].join(' '));
  };

  it('renames a token whole, and the parameter keeps its name', async () => {
    const files = await renamed(INI, 'us¦er', 'account');
    expect(files[ORDERS]).toContain("@inject(user='account')");
    expect(files[CONFIG]).toContain("['auth', 'account']");
    expect(await served(files)).toEqual(
      (await served({})).map((line) => line.replace('user', 'account')),
    );
    expect(editor.messages).toEqual([]);
  });

  it('renames a token in a bare tag, and leaves a tag that names its function', async () => {
    const text = `/** @get /staff @middleware currentUser @inject user, db */\nexport function staff(user: object, db: object) {}\n`;
    await editor.type(STAFF, text);
    const files = await renamed(USER, '@provides us¦er', 'account');
    expect(files[STAFF]).toBe(text.replace('@inject user', "@inject user='account'"));
    expect(await served(files)).toContain('trace signed-in audit account');
    expect(editor.messages).toEqual([]);
  });

  it('renames an alias whole', async () => {
    const files = await renamed(CONFIG, "'sig¦ned-in, ", 'member');
    expect(files).toEqual({ [CONFIG]: SHOP[CONFIG].replaceAll('signed-in', 'member') });
  });

  it('renames a guard that only tags use with its declaration, and leaves prose alone', async () => {
    const files = await renamed(GUARDS, 'au¦th', 'login');
    expect(Object.keys(files).sort()).toEqual([CONFIG, ORDERS, GUARDS]);
    expect(files[ORDERS]!.match(/\w+ auth/g)).toEqual(['Needs auth', 'not auth']);
    expect((await served(files)).join()).toContain('trace login');
    expect(editor.messages).toEqual([]);
  });

  it('says what is left where code uses the guard too', async () => {
    expect(Object.keys(await renamed(ORDERS, "'au¦dit", 'record')).sort()).toEqual([
      CONFIG,
      ORDERS,
    ]);
    expect(editor.messages).toEqual([
      `Only the tags now say record, since src/app.ts may use it. Rename audit at ${GUARDS}:2 with TypeScript's rename.`,
    ]);
  });

  it('says so where a custom tag gives the name', async () => {
    await renamed(ORDERS, '@also l¦og', 'note', 'docroute/renameInTags');
    expect(editor.messages).toEqual([expect.stringContaining(`${STAFF}:3`)]);
  });

  it('refuses a name that is taken or is none, and a file that does not parse', async () => {
    await expect(renamed(GUARDS, 'au¦th', 'web')).rejects.toThrow('already names');
    await expect(renamed(GUARDS, 'au¦th', 'a b')).rejects.toThrow('cannot be used');
    await editor.type(ORDERS, `${SHOP[ORDERS]}const = `);
    await expect(renamed(GUARDS, 'au¦th', 'login')).rejects.toThrow('syntax error');
  });

  it("gives a client what it needs to join TypeScript's rename", async () => {
    const inTags = (file: string, piece: string) =>
      renamed(file, piece, 'next', 'docroute/renameInTags');
    expect(Object.keys(await inTags('src/app.ts', 'log(au¦dit')).sort()).toEqual([CONFIG, ORDERS]);
    expect((await inTags('src/roles.ts', 'Ad¦min'))[ORDERS]).toContain('allow(Role.next)');
    expect((await inTags(ORDERS, 'ow¦ns(_req'))[ORDERS]).toContain('this.next - ');
    const declared = async (piece: string) =>
      editor.ask<Lsp.Location>('docroute/declarationOf', await editor.at(ORDERS, piece));
    expect(editor.show(await declared("'au¦dit"))).toBe(`${GUARDS}:2 audit`);
    expect(await declared('(us¦er)')).toBeNull();
    expect(
      await editor.ask('textDocument/prepareRename', await editor.at(ORDERS, 'sh¦ow')),
    ).toBeNull();
  });
});
