// Builds the extension's dist/. It needs the repository's own build, for the names of the tags.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { TagRegistry } from '../../dist/index.js';
import { licensesOf } from '../../scripts/bundling.js';
import { grammarOf } from './grammar.js';

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  minify: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
});
writeFileSync('dist/tags.tmLanguage.json', JSON.stringify(grammarOf([...new TagRegistry()])));
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licensesOf(Object.keys(metafile.inputs)));
