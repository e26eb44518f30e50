import { cpSync } from 'node:fs';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { REPO } from '../../support/project.js';
import { bareProject, sh } from '../support/shell.js';
import { withShop } from '../support/shop.js';

const NOT_COMMITTED = /^(?:\.git|dist|bench\/\.work)$|node_modules$/;

test('an install from a git URL builds what the repository does not hold', async () => {
  // A repository of the files as they are now, committed or not.
  const repository = bareProject({});
  const filter = (path: string) => !NOT_COMMITTED.test(relative(REPO, path));
  cpSync(REPO, repository.dir, { recursive: true, filter });
  const author = '-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false';
  await sh(repository, `git init -q && git add . && git ${author} commit -q -m test`);

  const project = withShop(bareProject({ 'package.json': { type: 'module' } }), 'hono');
  await sh(project, `npm install --prefer-offline git+${pathToFileURL(repository.dir)}`);
  expect(await sh(project, 'npx docroute route:file --target hono')).toContain('7 routes');
  expect(project.read('src/routes/docroute/types.ts')).toContain('minLength(1)');
  expect(project.has('node_modules/docroute/dist/types/index.d.ts')).toBe(true);
  expect(project.has('node_modules/.bin/tsc')).toBe(false);
}, 600_000);
