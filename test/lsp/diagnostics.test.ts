import { execFileSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { doc, guards, Project } from '../support/project.js';
import { Editor } from './editor.js';

const [POSTS, GUARDS] = ['src/controllers/posts.ts', 'src/middleware/auth.ts'];
const handler = (...tags: string[]) => `${doc(...tags)}export function list() {}\n`;
const soon = { timeout: 30_000 };

describe('diagnostics', () => {
  let project: Project;
  let editor: Editor;
  beforeAll(async () => {
    project = new Project({
      'docroute.config.ts': "console.log('noise');\nexport default {};\n",
      [POSTS]: handler('@get /posts', '@middleware auth'),
      [GUARDS]: guards('auth', 'audit'),
      'src/controllers/route.ini': 'middleware = audit\n',
      'packages/shop/package.json': { dependencies: { express: '*' } },
      'packages/shop/docroute.config.json': { path: 'api', middleware: { paths: 'guards' } },
      'packages/shop/guards/all.ts': guards('customer'),
      'packages/shop/api/cart.ts': handler('@get /cart', '@middleware customer, auth'),
    });
    editor = await Editor.start(project);
  });
  afterEach(() => editor.closeAll());
  afterAll(async () => {
    expect(await editor.stop()).toBe(0);
    expect(['node_modules/.cache', 'src/routes'].filter((path) => project.has(path))).toEqual([]);
  });

  it('underlines the word in unsaved text, and clears it', async () => {
    const text = handler('@get /posts 😀', '@middleware auth,', '  audti', '@midleware auth');
    await editor.type(POSTS, text.replaceAll('\n', '\r\n'));
    expect(await editor.squiggles(POSTS)).toEqual([
      'unknown-middleware audti',
      'unknown-tag @midleware',
    ]);
    await editor.type(POSTS);
    expect(await editor.squiggles(POSTS)).toEqual([]);
  });

  it('reports in a closed file what an unsaved one breaks, until that is closed', async () => {
    await editor.type(GUARDS, guards('signedIn', 'audit'));
    await expect.poll(() => editor.squiggles(POSTS), soon).toEqual(['unknown-middleware auth']);
    await editor.closeAll();
    await expect.poll(() => editor.squiggles(POSTS), soon).toEqual([]);
  });

  it('keeps the last good reading of a half-typed file', async () => {
    const wrong = handler('@get /posts', '@middleware auth, nobody');
    await editor.type(POSTS, wrong);
    await editor.diagnostics(POSTS);
    await editor.type(GUARDS, `${guards('auth', 'audit')}export const = `);
    await editor.type(POSTS, `const = 1;\n\n${wrong}`);
    expect(await editor.squiggles(GUARDS)).toEqual(['syntax =']);
    expect(await editor.squiggles(POSTS)).toEqual(['syntax =', 'unknown-middleware nobody']);
  });

  it('shows the checker unsaved types, and outlives it', async () => {
    const TYPES = 'src/types.ts';
    const type = (field: string) => `export type Note = Omit<{ id: number; ${field} }, 'id'>;\n`;
    await editor.save(TYPES, type('text: string'));
    await editor.type(
      POSTS,
      `import type { Note } from '../types.js';\n${doc('@post /notes')}export function add(body: Note) {}\n`,
    );
    expect(await editor.squiggles(POSTS)).toEqual([]);
    const codes = async () => (await editor.diagnostics(TYPES)).map(({ code }) => code);
    await editor.type(TYPES, type('\n/** @minLength many */\ntext: string'));
    expect(await codes()).toEqual(['invalid-constraint']);
    await editor.type(TYPES, type('\n/** @minLength 1 */\ntext: string'));
    expect(await codes()).toEqual([]);

    const checker = execFileSync('pgrep', ['-P', String(editor.child.pid)], { encoding: 'utf8' });
    process.kill(Number(checker), 'SIGKILL');
    await editor.type(TYPES, type('\n/** @minLength -1 */\ntext: string'));
    expect(await codes()).toEqual(['invalid-constraint']);
  });

  it('reads an unsaved route.ini', async () => {
    await editor.type('src/controllers/route.ini', 'middleware = audit, autth\n');
    expect(await editor.squiggles('src/controllers/route.ini')).toEqual([
      'unknown-middleware autth',
    ]);
  });

  it("finds each file's own config", async () => {
    await editor.type('packages/shop/api/cart.ts');
    expect(await editor.squiggles('packages/shop/api/cart.ts')).toEqual([
      'unknown-middleware auth',
    ]);
  });

  it('outlives a broken config and bad messages', async () => {
    const CONFIG = 'docroute.config.ts';
    const messages = async () => (await editor.diagnostics(CONFIG)).map(({ message }) => message);
    await editor.type(POSTS);
    await editor.save(CONFIG, 'process.exit(3);\nexport default {};\n');
    await expect.poll(messages, soon).toEqual([expect.stringContaining('process.exit()')]);
    await editor.save(
      CONFIG,
      "Promise.reject(new Error('late'));\nexport default { prefx: '' };\n",
    );
    await expect.poll(() => editor.squiggles(CONFIG), soon).toEqual(['config prefx']);
    await editor.save(CONFIG, 'export default {};\n');

    editor.child.stdin.write('Content-Length: 5\r\n\r\n{oops');
    await editor.connection.sendNotification('textDocument/didChange', { textDocument: null });
    await expect(editor.ask('textDocument/hover', {})).rejects.toThrow();
    await editor.type(POSTS, handler('@get /posts', '@middleware nobody'));
    expect(await editor.squiggles(POSTS)).toEqual(['unknown-middleware nobody']);
    expect(await messages()).toEqual([]);
  });
});

it('runs no config in a workspace that is not trusted, and says so', async () => {
  const project = new Project({
    'docroute.config.js':
      "import { writeFileSync } from 'node:fs';\nwriteFileSync('ran', '');\nexport default {};\n",
    [POSTS]: handler('@get /posts', '@middleware nobody'),
  });
  const editor = await Editor.start(project, { trusted: false });
  await editor.type(POSTS);
  expect(await editor.squiggles(POSTS)).toEqual([]);
  await editor.stop();
  expect(editor.messages).toEqual([expect.stringContaining('not trusted')]);
  expect(project.has('ran')).toBe(false);
});
