import { expect, test } from 'vitest';
import { BIN, finished, guards, Project } from '../support/project.js';
import { make } from './users-project.js';

const list = (project: Project, columns: number, ...args: string[]) =>
  finished(project.start([BIN, 'route:list', ...args], { COLUMNS: String(columns) }));

test('in a narrow terminal, a route takes a second line', async () => {
  expect((await list(make(), 80)).stdout)
    .toBe(`METHOD  PATH                               MIDDLEWARE
GET     {tenant}.example.com/users/{name}
          UserController.tenant
GET     /users
          UserController.index  name: users.index
GET     /users/me
          UserController.me
POST    /users/文章
          UserController.write  env: local
GET     /users/{id}                        auth, throttle:5,60
          UserController.show  name: users.show

5 routes
`);
});

test.each([50, 80])('%i columns hold long routes, and nothing is cut', async (columns) => {
  const names = ['requireSignedInUser', 'requireVerifiedEmail', 'checkOrganisationQuota', 'audit'];
  const path = '/organisations/{organisation}/projects/{project}';
  const project = new Project({
    'src/middleware/all.ts': guards(...names),
    'src/controllers/a.ts': `/** @any ${path} @get /a @middleware ${names.join(', ')} */ export function a() {}`,
  });
  const { stdout } = await list(project, columns);
  expect(stdout.split('\n').filter((line) => line.length > columns)).toEqual([]);
  for (const whole of [path, ...names]) expect(stdout).toContain(whole);
});

test('--without-middleware lists what a guard does not cover', async () => {
  const project = make();
  const run = async (...names: string[]) => {
    const flags = names.flatMap((name) => ['--without-middleware', name]);
    const { stdout, stderr } = await project.cli('route:list', '--json', ...flags);
    return [JSON.parse(stdout).length, stderr];
  };
  expect(await run('auth')).toEqual([4, '']);
  expect(await run('auht', 'throttle')).toEqual([
    4,
    'note: No route runs "auht".\n  Did you mean "auth"?\n\n',
  ]);
});
