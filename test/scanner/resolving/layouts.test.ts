import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Files } from '../../support/project.js';
import { seed } from '../../support/soup.js';
import { child, GUARDED, STALE, tsconfig, Workspace } from '../../support/workspace.js';

/** The ways in which a module can pass `Guarded` on. */
const PASSES = [
  (from: string) => `export * from '${from}';`,
  (from: string) => `export * from 'node:events';\nexport * from '${from}';`,
  (from: string) => `export { Guarded } from '${from}';`,
  (from: string) => `import * as all from '${from}';\nexport const { Guarded } = all;`,
  (from: string) => `import { Guarded as A } from '${from}';\nexport const Guarded = A;`,
  (from: string) => `import { Guarded as A } from '${from}';\nexport class Guarded extends A {}`,
];

/** One module between the controller and the parent, and the way in which it is imported. */
const hop = fc.record({
  way: fc.constantFrom('relative', 'built', 'paths', 'imports', 'main', 'exports', 'types', 'deep'),
  pass: fc.nat(PASSES.length - 1),
  outDir: fc.constantFrom('dist', 'lib', 'target/js'),
  hasRootDir: fc.boolean(),
  link: fc.constantFrom('none', 'root', 'beside'),
});
type Hop = typeof hop extends fc.Arbitrary<infer T> ? T : never;

function layOut(hops: Hop[], lost: number | undefined) {
  const [files, built]: Files[] = [{}, {}];
  const links: Parameters<Workspace['link']>[] = [];
  const open = (folder: string, name: string, { outDir, hasRootDir }: Hop) => {
    const paths = { '~/*': ['./src/*'] };
    files[`${folder}/tsconfig.json`] = tsconfig({
      outDir,
      paths,
      ...(hasRootDir && { rootDir: 'src' }),
    });
    const dependencies: Record<string, string> = { express: '*' };
    const manifest = { name, type: 'module', dependencies, imports: { '#*': `./${outDir}/*` } };
    files[`${folder}/package.json`] = manifest;
    return { folder, outDir, manifest };
  };
  let home = open('apps/api', 'api', hops[0]);
  let importer = 'apps/api/src/controllers/cats.ts';
  let write = (from: string) => child(`import { Guarded } from '${from}';`);
  files['apps/api/src/main.ts'] = '';

  hops.forEach((each, index) => {
    const { way, outDir, link } = each;
    const [name, stem] = [`@shop/p${index}`, `m${index}`];
    if (['main', 'exports', 'types', 'deep'].includes(way)) {
      const folder = `packages/p${index}`;
      home.manifest.dependencies[name] = link === 'beside' ? 'workspace:*' : '*';
      if (link !== 'none') links.push([name, folder, link === 'root' ? '.' : home.folder]);
      home = open(folder, name, each);
      const main = `./${outDir}/${stem}.js`;
      const types = way === 'types' ? `./src/${stem}.ts` : `./${outDir}/${stem}.d.ts`;
      Object.assign(
        home.manifest,
        /main|deep/.test(way) ? { main } : { exports: { types, default: main } },
      );
    }
    const from = (path: string) =>
      `./${posix.relative(posix.dirname(importer), `${home.folder}/${path}`)}`;
    const specifiers: Record<string, string> = {
      relative: from(`src/${stem}.js`),
      built: from(`${home.outDir}/${stem}.js`),
      paths: `~/${stem}.js`,
      imports: `#${stem}.js`,
      deep: `${name}/${outDir}/${stem}.js`,
    };
    if (index - 1 !== lost) files[importer] = write(specifiers[way] ?? name);
    importer = `${home.folder}/src/${stem}.ts`;
    write = PASSES[each.pass];
    for (const ending of ['js', 'd.ts'])
      built[`${home.folder}/${home.outDir}/${stem}.${ending}`] = STALE;
  });
  if (hops.length - 1 !== lost) files[importer] = GUARDED;
  return { files, built, links };
}

test('in any layout, built or not, the guard of a parent is in the output or generation fails', async () => {
  const layout = fc.record({
    hops: fc.array(hop, { minLength: 1, maxLength: 4 }),
    lost: fc.option(fc.nat(3), { freq: 2, nil: undefined }),
  });
  const seen = { guarded: 0, failed: 0 };
  const property = fc.asyncProperty(layout, async ({ hops, lost }) => {
    const { files, built, links } = layOut(hops, lost);
    const workspace = new Workspace(files);
    for (const link of links) workspace.link(...link);
    const run = async () => {
      const { ok, problems } = await workspace.attempt({ cache: false });
      return { ok, codes: problems.map(({ code }) => code), output: workspace.tree() };
    };
    const unbuilt = await run();
    workspace.add(built);
    expect(await run()).toEqual(unbuilt);

    const isWhole = lost === undefined || lost >= hops.length;
    // A package's exports may hide the guard itself from the app.
    const mayHide = hops.some(({ way }) => way === 'exports' || way === 'types');
    if (isWhole && (unbuilt.ok || !mayHide)) {
      expect(unbuilt.output['app.ts']).toMatch(/\.get\('[^']*', auth, /);
      seen.guarded++;
    } else {
      const codes = [isWhole ? 'unreachable-name' : 'unknown-parent'];
      expect(unbuilt).toEqual({ ok: false, codes, output: {} });
      seen.failed++;
    }
  });
  await fc.assert(property, { seed, numRuns: 80 });
  expect(Math.min(seen.guarded, seen.failed)).toBeGreaterThan(10);
});
