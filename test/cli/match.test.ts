import { describe, expect, test } from 'vitest';
import { make } from './users-project.js';

describe('route:match', () => {
  test('names the route, and why near ones do not answer', async () => {
    expect(await make().cli('route:match', 'get', '/users/7?x=1')).toMatchObject({
      status: 0,
      stdout: `GET /users/{id}  UserController.show
  params      id = "7"
  middleware  auth, throttle:5,60
  name        users.show
  source      src/controllers/users.ts:5

Routes that do not answer:
  GET {tenant}.example.com/users/{name}  UserController.tenant
    it needs the host {tenant}.example.com
`,
    });
  });

  test.each([
    [
      ['https://acme.example.com/users/7'],
      0,
      /UserController\.tenant\n.*name = "7", tenant = "acme".*UserController\.tenant comes first/s,
    ],
    [['GET', '/users/me'], 0, /only if +auth accepts the request/],
    [['POST', '/users/文章'], 0, /only if +the environment is local/],
    [
      ['DELETE', '/users/x'],
      1,
      /No route answers.*id is "x", which does not match \\d\+\n +it answers GET, not DELETE/s,
    ],
    [['GET', '/usres/7'], 1, /nearest path is \/users\/\{/],
    [['GET', '/users/7', '--json'], 0, /"params": \{\s+"id": "7"/],
  ])('%j', async (args, status, stdout) => {
    expect(await make().cli('route:match', ...args)).toMatchObject({
      status,
      stdout: expect.stringMatching(stdout),
    });
  });
});
