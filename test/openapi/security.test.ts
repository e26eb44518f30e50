import { expect, test } from 'vitest';
import { answersOf, generatedDocument, ref } from '../support/openapi.js';
import { doc, guards, Project } from '../support/project.js';

const BEARER = { type: 'http', scheme: 'bearer' } as const;
const KEY = { type: 'apiKey', in: 'header', name: 'x-key' } as const;
const scopes = { read: '', write: '', admin: '' };
const OAUTH = {
  type: 'oauth2',
  flows: { clientCredentials: { tokenUrl: '/token', scopes } },
} as const;

const MIDDLEWARE = `import { HttpError } from '../routes/docroute/http.js';
${guards('auth', 'session', 'audit')}
/** @response 403 - It lacks a scope */
export const scope = (...names: string[]) => () => { throw new HttpError(403, names.join()); };
export const strategy = (name: string) => (_req, _res, next) => next(name);
export enum Scope { Admin = 'admin' }
export const later = String(1);`;

const ROUTES = {
  '': [],
  '@middleware auth': [{ auth: [] }],
  '@middleware signedIn': [{ auth: [] }],
  '@middleware both': [{ auth: [], web: [] }],
  '@middleware session': [],
  '@middleware auth, scope:read,write': [{ auth: [], scope: ['read', 'write'] }],
  "@middleware scope('read'), scope(Scope.Admin)": [{ scope: ['read', 'admin'] }],
  "@middleware strategy('key')": [{ key: [] }],
  '@middleware local': [],
};

const OPTIONS = {
  middleware: {
    aliases: { signedIn: 'auth', key: "strategy('key')", local: "strategy('local')" },
    groups: { web: ['session', 'audit'], both: ['web', 'auth'] },
  },
  openapi: { security: { auth: BEARER, scope: OAUTH, key: KEY, web: KEY } },
};

function project(...tags: string[]) {
  const routes = tags.map((tag, at) => `${doc(`@get /${at}`, tag)}export function h${at}() {}`);
  return new Project({
    'src/middleware/all.ts': MIDDLEWARE,
    'src/controllers/a.ts': `import { later, Scope } from '../middleware/all.js';\n${routes.join('\n')}`,
    'src/controllers/b.ts': `/** @group /b @middleware auth */
export class B {
  /** @get /closed */ closed() {}
  /** @get /open @withoutMiddleware auth */ open() {}
}
/** @group /inner @hidden */
export class Inner {
  /** @get /secret */ secret(): { a: 1 } { return { a: 1 }; }
  /** @get /shown @hidden(false) */ shown() {}
}`,
  });
}

test('a route requires the schemes of the guards that it runs, under any of their names', async () => {
  const { paths, components, result } = await generatedDocument(
    project(...Object.keys(ROUTES)),
    OPTIONS,
  );
  expect([result.problems, result.notes]).toEqual([[], []]);
  expect(components.securitySchemes).toEqual(OPTIONS.openapi.security);
  Object.entries(ROUTES).forEach(([tag, security], at) => {
    expect(paths[`/${at}`].get.security, tag).toEqual(security);
    expect('401' in paths[`/${at}`].get.responses, tag).toBe(security.length > 0);
  });
  expect([paths['/b/closed'].get.security, paths['/b/open'].get.security]).toEqual([
    [{ auth: [] }],
    [],
  ]);
  expect(answersOf(paths['/5'].get)['403 application/problem+json']).toEqual(ref('HttpProblem'));
  expect(Object.keys(paths).filter((path) => path.startsWith('/inner'))).toEqual(['/inner/shown']);
});

test('a provider can be a guard, and a guard can take any of several schemes', async () => {
  const app = project('@middleware auth', '@middleware auth, session').write({
    'src/controllers/b.ts': `import { HttpError } from '../routes/docroute/http.js';
/** @provides user @fromHeader(key='X-Key', trace) */
export function currentUser(key?: string, trace?: string) { throw new HttpError(401, 'Sign in first.'); }
/** @get /me @inject user */ export function me(user) {}
/** @get /both @inject user @middleware auth */ export function both(user) {}`,
  });
  const security = { auth: [BEARER, KEY], user: 'auth', session: BEARER };
  const { paths, components } = await generatedDocument(app, { openapi: { security } });
  const either = [{ authBearer: [] }, { authHeader: [] }];
  expect(Object.keys(components.securitySchemes)).toEqual(['authBearer', 'authHeader', 'session']);
  for (const path of ['/0', '/me', '/both']) expect(paths[path].get.security).toEqual(either);
  expect(paths['/1'].get.security).toEqual(either.map((each) => ({ ...each, session: [] })));
  expect(paths['/me'].get.parameters).toMatchObject([{ name: 'trace' }]);
  const refusals = (path) => Object.keys(paths[path].get.responses[401].content ?? {});
  expect(['/0', '/me', '/both'].map(refusals)).toEqual([
    [],
    ['application/problem+json'],
    ['application/problem+json', '*/*'],
  ]);
});

test('a misspelt guard, and a scope that cannot be read or is not declared, are reported', async () => {
  const { result } = await generatedDocument(
    project('@middleware scope(later)', '@middleware scope:raed'),
    {
      openapi: { security: { auht: BEARER, scope: OAUTH } },
    },
  );
  expect(result.problems).toMatchObject([
    { message: expect.stringContaining('"auht"'), hint: expect.stringContaining('auth') },
    { message: expect.stringContaining('only at run time'), line: 4 },
  ]);
  expect(result.notes).toMatchObject([{ hint: expect.stringContaining('read') }]);
});

test.each([
  [{ output: 'package.json' }, 'openapi.output'],
  [{ output: 'docs' }, 'openapi.output'],
  [{ servers: [{}] }, 'openapi.servers'],
  [{ info: { version: 1 } }, 'openapi.info.version'],
  [{ security: { auth: { type: 'bearer' } } }, 'openapi.security.auth'],
  [{ security: { auth: { type: 'apiKey', name: 'sid' } } }, 'openapi.security.auth'],
  [{ security: { user: 'auth' } }, 'openapi.security.user'],
  [{ sever: [] }, 'openapi.sever'],
])('the option %j is refused', async (openapi, name) => {
  const { problems } = await new Project().scan({ openapi } as never);
  expect(problems).toMatchObject([{ message: expect.stringContaining(`"${name}"`) }]);
});
