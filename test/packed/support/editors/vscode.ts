import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { finished, REPO, type Project } from '../../../support/project.js';
import { bareProject, RUNTIMES, sh, start } from '../shell.js';
import { CODE_SERVER, installVSCode, loadTool, program } from './programs.js';

export const EXTENSION = join(REPO, 'editors/vscode');
export const SCREENSHOTS = join(REPO, 'node_modules/.cache/editor-screenshots');
export const PATIENCE = { timeout: 240_000, interval: 250 };

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'workbench.editor.enablePreview': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'remote.autoForwardPorts': false,
  'git.enabled': false,
  'files.autoSave': 'off',
  'explorer.compactFolders': false,
  'editor.fontFamily': 'DejaVu Sans Mono, monospace',
  'editor.hover.above': false,
  'editor.lightbulb.enabled': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.wordBasedSuggestions': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'typescript.disableAutomaticTypeAcquisition': true,
  // While a project loads, TypeScript's syntax server would rename in open files alone.
  'typescript.tsserver.useSyntaxServer': 'never',
};

const codeServer = `EXTENSIONS_GALLERY={} "${RUNTIMES.node24}" "${CODE_SERVER}/out/node/entry.js" --config config.yaml --user-data-dir data --extensions-dir extensions`;

/** Packs the extension, and installs it in a new VS Code profile. Returns the profile's folder. */
export async function profileWithExtension() {
  const profile = bareProject({
    'config.yaml': 'bind-addr: 127.0.0.1:0\nauth: none\n',
    'data/User/settings.json': SETTINGS,
  });
  // `npm run package:vscode` would build docroute again, under the feet of other tests.
  const pack =
    'node scripts/install-missing.js editors/vscode && npm run -C editors/vscode package';
  await Promise.all([installVSCode(), sh(profile, `cd "${REPO}" && ${pack}`)]);
  // Its file logger has no native build here, and prints a stack.
  await sh(profile, `${codeServer} --install-extension "${EXTENSION}/docroute.vsix" 2>&1`);
  return profile;
}

export type VSCode = Awaited<ReturnType<typeof openVSCode>>;

/** Opens a project in VS Code, in a browser. */
export async function openVSCode(profile: Project, project: Project, { isTrusted = true } = {}) {
  const executablePath = program(
    ['chromium', 'chromium-browser', 'google-chrome'],
    'chromium fonts-dejavu-core',
  );
  const browser = await loadTool('playwright-core').chromium.launch({
    executablePath,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const flags = '--disable-telemetry --disable-update-check --disable-proxy';
  const trust = isTrusted ? '--disable-workspace-trust' : '';
  const server = start(profile, `${codeServer} ${flags} ${trust}`);
  const ended = finished(server);
  const close = async () => {
    await browser.close();
    if (server.exitCode === null) process.kill(-server.pid!, 'SIGKILL');
    await ended;
  };

  let printed = '';
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (printed += text));
  const page = await browser.newPage({ viewport: { width: 1100, height: 640 } });
  page.setDefaultTimeout(PATIENCE.timeout);
  try {
    const ORIGIN = /http:\/\/127\.0\.0\.1:[1-9]\d*/;
    await vi.waitFor(() => expect(printed).toMatch(ORIGIN), PATIENCE);
    await page.goto(`${ORIGIN.exec(printed)![0]}/?folder=${project.dir}`);
    await page.locator('.explorer-item').first().waitFor();
  } catch (error) {
    await close();
    throw error;
  }

  /** The text of all visible elements that match, with plain spaces. */
  const text = async (selector: string): Promise<string> =>
    (await page.locator(`${selector}:visible`).allInnerTexts()).join('\n').replace(/\xa0/g, ' ');

  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  /** Types into the quick input, and takes the first row once it shows `expected`. */
  const pick = async (input: string, expected: string) => {
    await press('F1');
    await page.locator('.quick-input-box input').fill(input);
    await shows('.quick-input-list .monaco-list-row.focused').toContain(expected);
    await press('Enter');
  };

  const shows = (selector: string) => expect.poll(() => text(selector), PATIENCE);

  return {
    page,
    close,
    press,
    pick,
    shows,
    text,

    /** Opens a file through the Explorer, since searching for files needs a native build. */
    async open(file: string) {
      await page.locator('.explorer-folders-view').hover();
      await page.locator('.action-label[aria-label^="Collapse Folders"]').click();
      for (const [depth, name] of file.split('/').entries()) {
        const row = `.monaco-list-row[aria-level="${depth + 1}"][aria-label="${name}"]`;
        await page.locator(`.explorer-folders-view ${row}`).click();
      }
      await page.locator(`.monaco-editor[data-uri$="/${file}"] .view-line`).first().waitFor();
    },

    /** Puts the cursor where `‸` stands in a piece of a saved file, which is the active one. */
    async goTo(file: string, piece: string) {
      const at = project.read(file).indexOf(piece.replace('‸', ''));
      expect(at, `${piece} in ${file}`).not.toBe(-1);
      const lines = project
        .read(file)
        .slice(0, at + piece.indexOf('‸'))
        .split('\n');
      await pick(`:${lines.length}:${lines.at(-1)!.length + 1}`, `line ${lines.length}`);
    },

    /** A hover keeps its text while it is open, so this opens it anew for each look. */
    showsOnHover: () =>
      expect.poll(async () => {
        await press('Escape', 'Control+k', 'Control+i');
        await page.locator('.monaco-hover:visible').waitFor({ timeout: 10_000 });
        return text('.monaco-hover');
      }, PATIENCE),

    async screenshot(name: string) {
      mkdirSync(SCREENSHOTS, { recursive: true });
      await page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, '-')}.png`) });
    },
  };
}
