import { symlinkSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Project } from '../../support/project.js';
import { APP, clinic, GUARDS, INI, PATIENTS, USER, VISITS } from '../support/editors/clinic.js';
import {
  openVSCode,
  PATIENCE,
  profileWithExtension,
  type VSCode,
} from '../support/editors/vscode.js';
import { bareProject, DOCROUTE, installedPath, sh } from '../support/shell.js';

const [LENSES, SQUIGGLES] = ['.codelens-decoration', '.squiggly-error'];
const SUGGESTIONS = '.suggest-widget .monaco-list-row';
const MESSAGES = '.notification-list-item-message';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 1_200_000 });

let profile: Project;
beforeAll(async () => {
  profile = await profileWithExtension();
});

describe('in a project', () => {
  let project: Project;
  let editor: VSCode;
  const generate = () => sh(project, `node "${DOCROUTE}" route:file --strict`);

  beforeAll(async () => {
    project = clinic();
    await generate();
    editor = await openVSCode(profile, project);
  });
  afterEach(async ({ task }) => {
    await editor.screenshot(task.name);
    await editor.press('Escape', 'Escape');
  });
  afterAll(() => editor?.close());

  /** Presses F2 at a place, and waits until VS Code has saved these texts in their files. */
  async function rename(file: string, piece: string, name: string, texts: Record<string, string>) {
    await editor.open(file);
    await editor.goTo(file, piece);
    await editor.press('F2');
    // On a busy machine the box may open without the focus, which filling it gives.
    await editor.page.locator('input.rename-input:visible').fill(name);
    await editor.press('Enter');
    for (const [each, text] of Object.entries(texts))
      await expect.poll(() => project.read(each), PATIENCE).toContain(text);
  }

  async function expectWhole() {
    expect(await editor.text(MESSAGES)).toBe('');
    expect(await generate()).toContain('3 routes');
    await sh(project, `node "${installedPath('typescript7/bin/tsc')}"`);
  }

  test('a lens and a hover show the route as it is served', async () => {
    await editor.open(PATIENTS);
    await editor.shows(LENSES).toContain('GET /api/patients/{id} · signedIn → staffOnly → audit');
    await editor.goTo(PATIENTS, '@get ‸/{id}');
    await editor
      .showsOnHover()
      .toMatch(/GET \/api\/patients\/\{id\}.*signedIn.*route\.ini:2.*staffOnly.*audit/s);
  });

  test("a guard's name has another colour than its comment", async () => {
    const colourOf = (word: string) =>
      editor.page
        .locator('.view-line span span', { hasText: word })
        .first()
        .evaluate((span: Element) => getComputedStyle(span).color);
    expect(await colourOf('audit')).not.toBe(await colourOf('/**'));
  });

  test('unsaved text gets a squiggle, and completion mends it', async () => {
    await editor.goTo(PATIENTS, '@middleware audit‸');
    await editor.page.keyboard.type(', ');
    await editor.shows(SUGGESTIONS).toContain('staffOnly');
    await editor.screenshot('completion');
    await editor.page.keyboard.type('stafOnly');
    await editor.press('Escape');
    await editor.page.locator(SQUIGGLES).waitFor();
    await editor.press('ArrowLeft');
    await editor.showsOnHover().toMatch(/stafOnly.*staffOnly/s);
    await editor.screenshot('squiggle');
    expect(project.read(PATIENTS)).not.toContain('stafOnly');

    await editor.press('Escape', 'End', 'Control+Backspace', 's', 'i', 'Control+Space');
    await editor.shows(`${SUGGESTIONS}.focused`).toContain('signedIn');
    await editor.press('Enter');
    await editor.shows('.view-line').toContain('@middleware audit, signedIn');
    await editor.page.locator(SQUIGGLES).waitFor({ state: 'detached' });
    await editor.pick('>File: Revert File', 'Revert File');
  });

  test('F12 on a guard opens its declaration', async () => {
    await editor.goTo(PATIENTS, 'staff‸Only');
    await editor.press('F12');
    await editor.page.locator(`.monaco-editor[data-uri$="/${GUARDS}"]`).waitFor();
    await editor.shows('[id="status.editor.selection"]').toContain('Ln 4, Col 14');
  });

  test('F2 on a declaration renames code, route.ini and config, through a barrel', async () => {
    await rename(GUARDS, 'signed‸In', 'hasSession', {
      [GUARDS]: 'export const hasSession',
      [INI]: 'middleware = hasSession',
      [APP]: "use('/files', hasSession,",
      'src/barrel.ts': 'export { hasSession, staffOnly }',
      'docroute.config.ts': "requireGuard: ['hasSession']",
    });
    await expectWhole();
  });

  test('F2 in a tag renames the code too, and a link once', async () => {
    await rename(PATIENTS, 'au‸dit', 'record', {
      [PATIENTS]: '@middleware record\n',
      [GUARDS]: 'export const record',
      [VISITS]: '{@link record}\n',
    });
    await expectWhole();
  });

  test("F2 on a token's declaration renames its uses", async () => {
    await rename(USER, '@provides us‸er', 'viewer', {
      [USER]: '@provides viewer',
      [PATIENTS]: "@inject user='viewer'",
      [VISITS]: "@inject user='viewer'",
    });
    await expectWhole();
  });

  test('F2 on an imported name gives it an alias, and leaves the tags of other files', async () => {
    await rename(APP, ', staff‸Only)', 'staff', {});
    // VS Code saves a rename by itself only if it changes several files.
    await editor.shows('.view-line').toContain('staffOnly as staff');
    await editor.pick('>File: Save All Files', 'Save All');
    await expect.poll(() => project.read(APP), PATIENCE).toContain('staffOnly as staff');
    expect(project.read(PATIENTS)).toContain('@middleware staffOnly');
    await expectWhole();
  });
});

test('each package of a workspace gets its own docroute, or is told why not', async () => {
  const packageOf = (name: string) => ({
    [`${name}/package.json`]: { dependencies: { express: '5' } },
    [`${name}/docroute.config.json`]: { path: '.' },
    [`${name}/a.ts`]: `/** @get /${name} */\nexport function show() {}\n`,
  });
  const project = bareProject({
    ...Object.assign({}, ...['missing', 'old', 'installed'].map(packageOf)),
    'old/node_modules/docroute/bin/docroute.js': "console.log('docroute route:file');",
  });
  symlinkSync(installedPath(''), project.path('installed/node_modules'));
  const editor = await openVSCode(profile, project);
  onTestFinished(editor.close);

  await editor.open('installed/a.ts');
  await editor.shows(LENSES).toBe('GET /installed · no guard');
  await editor.open('missing/a.ts');
  await editor.shows(MESSAGES).toMatch(/docroute is not installed in \S+missing\./);
  await editor.open('old/a.ts');
  await editor.shows(MESSAGES).toMatch(/old is too old to have a language server/);
  await editor.screenshot('messages');
  expect(await editor.text(LENSES)).toBe('');

  project.write({ '.vscode/settings.json': { 'docroute.command': ['node', DOCROUTE] } });
  await editor.pick('>Developer: Reload Window', 'Reload Window');
  await editor.shows(LENSES).toBe('GET /old · no guard');
  await editor.open('missing/a.ts');
  await editor.shows(LENSES).toBe('GET /missing · no guard');
});

test('in Restricted Mode nothing of the project runs, until it is trusted', async () => {
  const project = clinic().write({
    'docroute.config.ts': `import { writeFileSync } from 'node:fs';
writeFileSync(new URL('ran', import.meta.url), '');
export default {};`,
  });
  const editor = await openVSCode(profile, project, { isTrusted: false });
  onTestFinished(editor.close);

  await editor.open(PATIENTS);
  await editor.shows('.statusbar').toContain('Restricted Mode');
  await editor.pick('>Extensions: Show Extensions Unsupported By Workspace', 'Unsupported');
  await editor.shows('.extensions-viewlet').toMatch(/Disabled in Restricted Mode.*docroute/is);
  await editor.screenshot('restricted');
  expect(project.has('ran')).toBe(false);

  await editor.pick('>Workspaces: Manage Workspace Trust', 'Manage Workspace Trust');
  await editor.page
    .locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust/ })
    .first()
    .click();
  await expect.poll(() => project.has('ran'), PATIENCE).toBe(true);
});
