import { expect } from 'vitest';
import type { Project } from '../../support/project.js';
import { TARBALL, sh } from './shell.js';
import { expectShop, expectWatch, mountingServer, withShop } from './shop.js';

export const MANIFEST = {
  private: true,
  type: 'module',
  // Only the installed copy says which Express this is.
  dependencies: { docroute: `file:${TARBALL}`, express: '>=4 <5' },
  devDependencies: { '@types/express': '4', '@types/node': '20', typescript: '5', vite: '8' },
};

const MORE = {
  'src/controllers/cookies.ts': `import type { CookieOptions } from 'express';
/** @post /cookies */
export function check(body: Pick<CookieOptions, 'maxAge'>): void { console.log(body); }`,
  // A file this long is parsed in a process of its own.
  'src/controllers/long.ts': `/** @get /long */\nexport const long = (): void => {};${' '.repeat(30_000)}`,
  'vite.config.js': `import docroute from 'docroute/vite';
export default { plugins: [docroute()], build: { ssr: 'src/server.ts' } };`,
};

/** Goes from an installed project with no source to a served shop, in each of the ways. */
export async function expectEveryWay(
  project: Project,
  { exec, node, name }: Record<string, string>,
) {
  expect(await sh(project, `${exec} tsc --version`)).toMatch(/^Version 5\./);
  expect(await sh(project, `${exec} docroute init`)).toContain(`${name} run dev`);

  withShop(project, 'express').write(MORE);
  expect(await sh(project, `${exec} docroute route:file`)).toContain('10 routes');
  expect(project.read('src/routes/docroute/types.ts')).toContain('maxAge: optional(aNumber)');
  expect(project.read('src/routes/docroute/support/version.ts')).toContain('Express 4 ignores');

  await expectWatch(project, `${exec} docroute`);

  project.remove('src/routes');
  await sh(project, `${exec} vite build`);
  await expectShop(project, `${node} dist/server.js`);

  project.remove('src/routes');
  await expectShop(project, `${node} ${mountingServer(project)}`);
}
