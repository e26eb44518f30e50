// Runs once before all packed tests: packs the build, and makes the two installs that they share.
import { exec } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    packed: { tarball: string; installed: string; tools: string; registry: string };
  }
}

const REPO = fileURLToPath(new URL('../../..', import.meta.url));

/** What an app has installed beside docroute. */
const PACKAGES = {
  '@hono/node-server': '2',
  '@koa/bodyparser': '6',
  '@koa/router': '15',
  '@types/express': '5',
  '@types/koa': '3',
  '@types/node': '20',
  esbuild: '*',
  express: '5',
  fastify: '5',
  hono: '4',
  koa: '3',
  tsx: '4',
  typescript: '5',
  typescript7: 'npm:typescript@7',
  vite: '8',
  zod: '4',
};

/** The package `node` would fetch this one in an install script. */
const isAppleSilicon = process.platform === 'darwin' && process.arch === 'arm64';
const NODE = `${isAppleSilicon ? 'node-bin' : 'node'}-${process.platform}-${process.arch}`;

const TOOLS = {
  node24: `npm:${NODE}@24`,
  bun: '1',
  deno: '2',
  pnpm: '12',
  yarn1: 'npm:yarn@1',
  yarn4: 'npm:@yarnpkg/cli-dist@4',
};

async function npm(cwd: string, command: string) {
  return (await promisify(exec)(`npm ${command}`, { cwd })).stdout.trim();
}

function folderWith(folder: string, manifest: object) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  return folder;
}

export default async function setup({ provide }: TestProject) {
  const top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'docroute-')));
  const install = 'install --prefer-offline --ignore-scripts';

  // They are large, and hold nothing of ours, so they are kept for the next run.
  const tools = folderWith(join(REPO, 'node_modules/.cache/packed-tools'), { dependencies: TOOLS });
  const installingTools = npm(tools, `${install} --no-bin-links`);

  const { scripts: _scripts, ...manifest } = JSON.parse(
    fs.readFileSync(join(REPO, 'package.json'), 'utf8'),
  );
  // Packed from a copy with no scripts, so that packing does not build again.
  const source = folderWith(join(top, 'source'), manifest);
  for (const entry of manifest.files)
    fs.cpSync(join(REPO, entry), join(source, entry), { recursive: true });
  const tarball = join(source, await npm(source, 'pack --silent'));
  const installed = folderWith(join(top, 'installed'), {
    dependencies: { docroute: `file:${tarball}`, ...PACKAGES },
  });
  const [registry] = await Promise.all([
    npm(top, 'config get registry'),
    npm(installed, install),
    installingTools,
  ]);

  provide('packed', { tarball, installed, tools, registry });
  return () => fs.rmSync(top, { recursive: true, force: true });
}
