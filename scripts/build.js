// Builds dist/: the code, its types, and the support code that is copied into users' projects.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { asAscii, asScript, licensesOf } from './bundling.js';
import { modulesIn } from './support-modules.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/support', { recursive: true });

// The native compiler, since an install from git waits for this build.
const native = createRequire(new URL('./native-typescript/', import.meta.url));
const tsc = join(native.resolve('typescript/package.json'), '../bin/tsc');
// The declarations take most of the time, and few tests need them.
const types = process.argv.includes('--quick')
  ? [0]
  : once(spawn(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' }), 'exit');

// Every file lies directly in dist/, which code that finds files from import.meta.url relies on.
const shared = {
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // esbuild would make a new RegExp at each use of \p{L}, for the sake of later Unicode versions.
  supported: { 'regexp-unicode-property-escapes': true },
};
await build({
  ...shared,
  entryPoints: ['src/index.ts', 'src/vite.ts'],
  splitting: true,
  chunkNames: 'library-[hash]',
  packages: 'external',
});

// Loading its libraries file by file would take the CLI longer than a small project's whole run.
const cli = await build({
  ...shared,
  ...asScript,
  supported: { ...shared.supported, 'dynamic-import': false },
  entryPoints: { 'docroute-cli': 'src/cli/main.ts', 'language-server': 'src/lsp/server.ts' },
  metafile: true,
});
for (const { path, text } of cli.outputFiles) writeFileSync(path, asAscii(text));
await build({ ...shared, entryPoints: { cli: 'src/cli/start.ts' } });
await build({
  ...shared,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  entryPoints: ['src/base/import-module.ts'],
});

const workers = await build({
  ...shared,
  entryPoints: {
    'parse-worker': 'src/scanner/parsing/parse-worker.ts',
    'schema-process': 'src/run/document/schema-process.ts',
    'parse-thread-worker': 'src/scanner/parsing/thread/worker.ts',
  },
  splitting: true,
  metafile: true,
  external: ['oxc-parser'],
});

// The library shares this one, since the checker's client is no dependency.
const checker = await build({
  ...shared,
  entryPoints: { 'checker-worker': 'src/types/checker/worker.ts' },
  minify: true,
  metafile: true,
});
const bundled = [cli, workers, checker].flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licensesOf(bundled));

for (const entry of readdirSync('templates', { withFileTypes: true })) {
  if (!entry.isDirectory() || entry.name === 'stand-ins') continue;
  const modules = await modulesIn(join('templates', entry.name));
  writeFileSync(join('dist/support', `${entry.name}.json`), JSON.stringify(modules));
}

[process.exitCode] = await types;
