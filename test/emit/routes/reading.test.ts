import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { load, Project } from '../../support/project.js';
import { listen } from '../../support/serve.js';

test('no comment only repeats a name', async () => {
  const project = new Project({
    'src/controllers/users.ts': `/** The user controller. */
      export class UserController {
        /** List users. @get /a */ listUsers() {}
        /** Show a user @get /b */ show() {}
        /** Show one user's posts @get /c */ posts() {}
      }
      /** Orders of the last year */
      export class Orders { /** 列表 @get /d */ list() {} }`,
  });
  await project.generate();
  expect(project.read('src/routes/app.ts').match(/(?<= {2}\/\/ ).*/g)).toEqual([
    'src/controllers/users.ts',
    "Show one user's posts",
    'src/controllers/users.ts: Orders of the last year',
    '列表',
  ]);
});

test.each([
  ['module', 'js', 'export const NAME ='],
  ['commonjs', 'js', 'exports.NAME ='],
  ['commonjs', 'ts', 'export const NAME ='],
])('a long list of imports stands at the end: %s, %s', async (type, ending, start) => {
  const files = Array.from({ length: 30 }, (_, index) => [
    `src/controllers/c${index}.${ending}`,
    `/** @get /r${index} */\n${start.replace('NAME', `h${index}`)} () => ${index};`,
  ]);
  const project = new Project({
    ...Object.fromEntries(files),
    'package.json': { type, dependencies: { express: '^5' } },
  });
  await project.generate();
  const lines = project.read(`src/routes/app.${ending}`).split('\n');
  expect(lines.findIndex((line) => line.includes('.get('))).toBeLessThan(10);

  if (ending === 'ts')
    expect(await project.tsc('--verbatimModuleSyntax', 'false')).toMatchObject({ stdout: '' });
  const app = load('express')();
  load(project.path(`${ending === 'ts' ? 'build' : 'src'}/routes/index.js`)).registerRoutes(app);
  expect((await (await listen(createServer(app)))('GET /r29')).json).toBe(29);
});
