// What the owner of a project does with it: runs its scripts, starts its server, and lints it.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { ESLint } from 'eslint';
import { check, getFileInfo } from 'prettier';
import tseslint from 'typescript-eslint';
import { expect, onTestFinished } from 'vitest';
import type { Project } from './project.js';

const scriptOf = (project: Project, name: string): string =>
  JSON.parse(project.read('package.json')).scripts[name];

/** Runs the steps of the script `build`, with the native compiler as `tsc`. */
export async function build(project: Project) {
  for (const step of scriptOf(project, 'build').split(' && ')) {
    const [tool, ...args] = step.split(' ');
    expect(['docroute', 'tsc']).toContain(tool);
    const run = await (tool === 'tsc' ? project.tsc(...args) : project.cli(...args));
    expect(run.status, run.stdout + run.stderr).toBe(0);
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs the script `start` until the test ends. */
export async function start(project: Project) {
  const port = await freePort();
  const args = scriptOf(project, 'start').split(' ').slice(1);
  const server = project.start(args, { PORT: port, NODE_ENV: undefined });
  onTestFinished(() => void server.kill());
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
  expect(server.exitCode, log).toBe(null);
  return { origin: `http://127.0.0.1:${port}`, log: () => log };
}

/** What Prettier's defaults and typescript-eslint's recommended rules find in some files. */
export async function lint(project: Project, files: string[]) {
  const eslint = new ESLint({
    cwd: project.dir,
    overrideConfigFile: true,
    passOnNoPatterns: true,
    overrideConfig: tseslint.configs.recommended as never,
  });
  const results = await eslint.lintFiles(files.filter((file) => file.endsWith('.ts')));
  const found = results.flatMap(({ filePath, messages }) =>
    messages.map(({ message }) => `${filePath}: ${message}`),
  );
  for (const file of files) {
    const filepath = project.path(file);
    const info = await getFileInfo(filepath, { ignorePath: project.path('.prettierignore') });
    if (info.inferredParser && !info.ignored && !(await check(project.read(file), { filepath })))
      found.push(`${file}: Prettier would change it.`);
  }
  return found;
}
