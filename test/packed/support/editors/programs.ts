// The real editors, and what drives them.
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { bareProject, sh } from '../shell.js';

const PACKAGES = { 'code-server': '4.139.1', 'playwright-core': '1.66.1' };

/** It takes about 800 MB, so all checkouts share it, and it is kept for the next run. */
const CACHE = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  'docroute-tests',
  Object.entries(PACKAGES).flat().join('-'),
);

export const CODE_SERVER = join(CACHE, 'node_modules/code-server');
export const VSCODE = join(CODE_SERVER, 'lib/vscode');

/** Loads a package that VS Code has, or one that is installed beside it. */
export const loadTool = createRequire(join(VSCODE, 'package.json'));

/** The path of the first of these programs that is on the PATH. */
export function program(names: string[], debianPackages: string) {
  const folders = process.env.PATH!.split(delimiter);
  const found = names.flatMap((name) => folders.map((each) => join(each, name))).find(existsSync);
  if (found) return found;
  throw new Error(`This test needs ${names[0]}. On Debian: apt-get install ${debianPackages}`);
}

/** Installs VS Code for the browser, with no native build. An install that is cut short is never used. */
export async function installVSCode() {
  if (existsSync(CACHE)) return;
  const partial = `${CACHE}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  writeFileSync(join(partial, 'package.json'), JSON.stringify({ dependencies: PACKAGES }));
  const vscode = join(partial, 'node_modules/code-server/lib/vscode');
  const install = 'npm install --prefer-offline --omit=dev --ignore-scripts';
  for (const folder of [partial, vscode, join(vscode, 'extensions')])
    await sh(bareProject({}), `cd "${folder}" && ${install}`);
  renameSync(partial, CACHE);
}
