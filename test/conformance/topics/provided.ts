// Values from @provides functions, and from cookies.
import { expect, test } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send } = suite;

  test('a provider runs after the middleware, once a request', async () => {
    expect((await send('GET /provided/me', { cookie: 'sid=ann' })).status).toBe(401);
    expect(suite.log).not.toContain('visitor');
    for (const name of ['ann', 'bob']) {
      const { json } = await send('GET /provided/me', { ...SIGNED_IN, cookie: `sid=${name}` });
      expect(json).toEqual({ member: { name }, isSame: true });
    }
    expect(suite.log.filter((entry) => entry === 'visitor')).toHaveLength(2);
  });

  test("its refusal comes before any fault in the handler's own values", async () => {
    expect((await send('GET /provided/pages/x')).json).toMatchObject({ status: 401 });
    expect((await send('GET /provided/pages/x', { cookie: 'sid=ann' })).status).toBe(400);
  });

  test('a provider takes the request, or bound arguments', async () => {
    expect((await send('GET /provided/agent', { 'x-agent': 'a' })).json).toEqual({ agent: 'a' });
    expect((await send('GET /provided/shops/s', { 'x-row': '1' })).text).toBe('shelf 2 of s in db');
    expect((await send('GET /provided/shops/s', { 'x-row': 'x' })).json).toMatchObject({
      status: 400,
      errors: [{ in: 'headers', name: 'x-row' }],
    });
  });

  test('a required token that nothing gives is named', async () => {
    const named = (token: string) => ({
      status: 500,
      text: expect.stringContaining(`@inject(${token})`),
    });
    expect(await send('GET /provided/nothing')).toMatchObject(named('nothing'));
    const client = await serve(project, { ...OPTIONS, services: () => undefined });
    expect(await client('GET /bound/service')).toMatchObject(named('db'));
  });

  test.each([
    ['sid=a%20b; visits=2', { sid: 'a b', visits: 2, theme: 'light' }],
    ['x;visits=1; sid="a=b";sid=c; ui-theme=dark', { sid: 'a=b', visits: 1, theme: 'dark' }],
    ['sid=%E0%A4%A; __proto__=1; visits=0', { sid: '%E0%A4%A', visits: 0, theme: 'light' }],
  ])('the cookies %s', async (cookie, values) => {
    expect((await send('GET /provided/cookies', { cookie })).json).toEqual(values);
  });

  test('a cookie that is missing or of the wrong type gets a 400', async () => {
    expect((await send('GET /provided/cookies', { cookie: 'visits=x' })).json.errors).toEqual([
      { in: 'cookies', name: 'sid', message: 'is required' },
      { in: 'cookies', name: 'visits', message: 'must be a number' },
    ]);
  });
};
