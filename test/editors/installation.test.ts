// How the VS Code extension finds docroute. test/packed/slow runs the extension in the real editor.
import { expect, test } from 'vitest';
import { installationOf, obstacleOf, projectOf } from '../../editors/vscode/src/installation.js';
import { BIN, Project } from '../support/project.js';

const STAND_IN = 'node_modules/docroute/bin/docroute.js';

test("a file's project is the nearest folder with a config, or with docroute as a dependency", () => {
  const project = new Project({
    'api/package.json': { devDependencies: { docroute: '*' } },
    'api/admin/docroute.config.ts': '',
    'api/broken/package.json': '{',
  });
  expect(projectOf(project.path('api/admin/src/a.ts'))).toBe(project.path('api/admin'));
  expect(projectOf(project.path('api/broken/a.ts'))).toBe(project.path('api'));
  expect(projectOf(project.path('web/a.ts'))).toBeUndefined();
});

test('packages that share a copy of docroute share a server', async () => {
  const [one, other] = [new Project().install('docroute'), new Project().install('docroute')];
  const installation = installationOf(one.dir, [])!;
  expect(installationOf(other.path('packages/api'), [])!.id).toBe(installation.id);
  expect(await obstacleOf(installation)).toBeUndefined();
});

test('the setting runs a docroute that is not in node_modules', async () => {
  const { dir } = new Project();
  expect(installationOf(dir, [])).toBeUndefined();
  expect(await obstacleOf(installationOf(dir, ['node', BIN])!)).toBeUndefined();
  expect(await obstacleOf(installationOf(dir, ['no-such-node', BIN])!)).toContain(
    '"no-such-node" is not on VS Code\'s PATH',
  );
});

test.each([
  ["console.log('docroute route:file');", 'too old to have a language server'],
  ["import './gone.js';", 'does not start. Error [ERR_MODULE_NOT_FOUND]'],
])('a docroute that runs %j is not used', async (code, reason) => {
  const { dir } = new Project({
    [STAND_IN]: code,
    'node_modules/docroute/package.json': { type: 'module' },
  });
  expect(await obstacleOf(installationOf(dir, [])!)).toContain(reason);
});
