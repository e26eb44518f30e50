import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * yargs lays out its help on every run, in case a handler shows it later, which none of ours does. And it
 * measures text with Unicode tables that take tens of milliseconds to set up, while our help is plain ASCII.
 */
const plainHelp = {
  name: 'plain-help',
  setup(build) {
    build.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer.includes('node_modules') ? { path: 'length', namespace: 'plain' } : undefined,
    );
    build.onLoad({ filter: /[\\/]yargs[\\/]build[\\/]lib[\\/]command\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('.cacheHelpMessage()', ''),
    }));
    build.onLoad({ filter: /^/, namespace: 'plain' }, () => ({
      contents: 'export default (text) => text.length;',
    }));
  },
};

/** Leaves `importModule` in a file of its own, and takes in fast-glob, which the library loads on first use. */
const scriptImports = {
  name: 'script-imports',
  setup(build) {
    build.onResolve({ filter: /\/import-module\.js$/ }, () => ({
      path: './import-module.cjs',
      external: true,
    }));
    build.onLoad({ filter: /[\\/]scanner[\\/]find\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('createRequire(import.meta.url)(', 'require('),
      loader: 'ts',
    }));
  },
};

/** The options for a CommonJS bundle that src/base/compile-cache.ts can keep. */
export const asScript = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl', 'import.meta.resolve': 'undefined' },
  banner: {
    js: "'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;",
  },
  minifyWhitespace: true,
  lineLimit: 200,
  write: false,
  legalComments: 'none',
  plugins: [plainHelp, scriptImports],
};

/** esbuild leaves other characters in regular expressions, and with one of them V8 takes two bytes for each. */
export function asAscii(code) {
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\u0080-\uffff]/g, escape);
}

/** The licence and any notice of each package that has a file among `inputs`. */
export function licensesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json')));
    const texts = readdirSync(folder)
      .filter((entry) => /^(?:licen[cs]e|notice)/i.test(entry))
      .map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return `${name} ${version} (${license})\n\n${texts.join('\n\n')}\n`;
  });
  return notices.join(`\n${'-'.repeat(72)}\n\n`);
}
