// The options of `registerRoutes`, and the settings of the app that it is given.
import { expect, test } from 'vitest';
import { serve, type Client } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { target, project, actionOf } = suite;

  test('a wrong method gets 405 only when asked for', async () => {
    expect(await actionOf('POST /paths/colon/1')).toBe(404);
    for (const mounted of [false, true]) {
      const client = await serve(project, { ...OPTIONS, methodNotAllowed: true }, { mounted });
      const allowOf = async (line: string) => {
        const { status, headers } = await client(mounted ? line.replace(' ', ' /mounted') : line);
        return `${status} ${headers.allow}`;
      };
      expect(await allowOf('POST /paths/colon/1')).toBe('405 GET, HEAD');
      expect(await allowOf('GET /c/verbs')).toBe('405 POST, PUT, PATCH, DELETE');
      expect(await allowOf('PUT /cats/1')).toBe('405 GET, HEAD, DELETE');
      expect(await allowOf('POST /paths/file/a.b')).toBe('405 GET, HEAD');
      expect(await allowOf('OPTIONS /paths/inline/1')).toBe('204 GET, HEAD');
      expect(await allowOf('POST /paths/inline/x')).toBe('404 undefined');
      expect(await allowOf('GET /nowhere')).toBe('404 undefined');
      expect(suite.log).toEqual([]);
    }
  });

  test('the routes can be mounted under a prefix', async () => {
    const client = await serve(project, OPTIONS, { mounted: true });
    expect((await client('GET /mounted/paths/all/a/b')).json.params).toEqual({ rest: 'a/b' });
    expect((await client('GET /mounted/order/n/abc')).json).toEqual({
      action: 'byName',
      params: { name: 'abc' },
      trace: ['b'],
    });
    expect(await actionOf('GET /mounted/vault', {}, client)).toBe(401);
    expect(await actionOf('GET /paths', {}, client)).toBe(404);
  });

  test("case and trailing slashes follow the app's settings", async () => {
    const paths = [
      '/paths/',
      '/paths/inline/1/',
      '/PATHS/inline/1',
      '/paths/file/a.JSON',
      '/paths',
    ];
    const answers = async (exact: boolean) => {
      const client = await serve(project, OPTIONS, { exact });
      return Promise.all(paths.map((path) => actionOf(`GET ${path}`, {}, client)));
    };
    expect(await answers(true)).toEqual([404, 404, 404, 'file', 'root']);
    // Hono has no setting for case.
    expect(await answers(false)).toEqual(
      target === 'hono'
        ? ['root', 'inline', 404, 'file', 'root']
        : ['root', 'inline', 'inline', 'json', 'root'],
    );
  });

  test('controllers are built once, or for each request', async () => {
    const counts = async (client: Client) => [
      (await client('GET /state')).json.count,
      (await client('GET /state')).json.count,
    ];
    expect(await counts(await serve(project, OPTIONS))).toEqual([1, 2]);
    const resolve = async (Class, request) =>
      Object.assign(new Class(), { count: request ? 10 : 20 });
    expect(await counts(await serve(project, { ...OPTIONS, resolve }))).toEqual([21, 22]);

    const scoped = await serve(project, { ...OPTIONS, resolve, scope: 'request' });
    expect(await counts(scoped)).toEqual([11, 11]);
    expect((await scoped('GET /layers/own')).json.trace).toEqual(['a', 'b', 'own']);
    expect((await scoped('GET /typed/user')).json).toEqual({ user: 'ann' });
    expect((await scoped('GET /bound/number/3')).json).toEqual({ id: 3 });
    const failing = await serve(project, {
      ...OPTIONS,
      resolve: () => Promise.reject(new Error('no container')),
      scope: 'request',
    });
    expect((await failing('GET /layers/own')).json).toEqual({ error: 'no container' });
  });

  test('a misspelt scope fails at start-up', async () => {
    await expect(serve(project, { ...OPTIONS, scope: 'Request' })).rejects.toThrow('"scope" takes');
  });

  test('@inject without services fails at start-up', async () => {
    await expect(serve(project, {})).rejects.toThrow('Pass the option "services"');
  });
};
