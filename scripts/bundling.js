import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * yargs lays out its help on every run, with Unicode tables that take tens of milliseconds to set up.
 * Our help is plain ASCII, so its width is its length.
 */
export const plainHelp = {
  name: 'plain-help',
  setup(build) {
    build.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      importer.includes('node_modules') ? { path: 'length', namespace: 'plain' } : undefined,
    );
    build.onLoad({ filter: /^/, namespace: 'plain' }, () => ({
      contents: 'export default (text) => text.length;',
    }));
  },
};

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
