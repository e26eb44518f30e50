import { expect, test } from 'vitest';
import { bareProject, DOCROUTE, RUNTIMES, sh } from './support/shell.js';
import { expectShop, withShop } from './support/shop.js';

test('a project with only a deno.json is set up, checked and served by Deno', async () => {
  const { deno } = RUNTIMES;
  const imports = { hono: 'npm:hono@4' };
  const project = bareProject({ 'deno.json': { imports } });
  expect(await sh(project, `${deno} ${DOCROUTE} init`)).toMatch(
    /deno run -A .* route:file --watch/,
  );
  expect(project.read('node_modules/.cache/docroute/.gitignore')).toBe('*\n');
  expect(project.has('package.json')).toBe(false);

  project.remove('docroute.config.json');
  withShop(project, 'hono', 'ts');
  project.write({
    'src/server.ts': project.read('src/server.ts').replace(/.*node-server.*|^else serve.*/gm, ''),
  });
  await sh(project, `${deno} ${DOCROUTE} route:file`);
  await expectShop(project, `${deno} --check src/server.ts`);

  project.write({
    'src/controllers/cookies.ts': `import type { CookieOptions } from 'hono/utils/cookie';
/** @post /cookies */
export function check(body: Pick<CookieOptions, 'maxAge'>): void {}`,
  });
  await expect(sh(project, `${deno} ${DOCROUTE} route:file`)).rejects.toThrow(
    '"nodeModulesDir": "auto"',
  );
  project.write({ 'deno.json': { imports, nodeModulesDir: 'auto' } });
  await sh(project, `${deno.replace('run -A', 'install')} && ${deno} ${DOCROUTE} route:file`);
  expect(project.read('src/routes/docroute/types.ts')).toContain('maxAge: optional(aNumber)');
});
