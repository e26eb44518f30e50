// What Hono's users rely on in hand-written routes, and must get from generated ones too.
import { describe, expect, test } from 'vitest';
import { served } from './served.js';

describe('hono', () => {
  test.each(['/plain/1', '/checked/1', '/rest/a/b'])(
    'middleware goes on after an error in %s',
    async (path) => {
      const send = await served(
        'hono',
        `import { HTTPException } from 'hono/http-exception';
      export async function transaction(c, next) { await next(); c.header('x-end', c.error ? 'rollback' : 'commit'); }
      /** @get /plain/{id}, /checked/{id:\\d+}, /rest/{rest*} @middleware transaction */
      export function a(c) { throw new HTTPException(409); }`,
      );
      expect(await send(`GET ${path}`)).toMatchObject({
        status: 409,
        headers: { 'x-end': 'rollback' },
      });
    },
  );

  test('createHandlers() makes a handler, and a validator feeds @fromBody', async () => {
    const send = await served(
      'hono',
      `import { createFactory } from 'hono/factory';
      import { validator } from 'hono/validator';
      export const trimmed = validator('json', ({ name }) => ({ name }));
      /** @post /made, /made/{id:\\d+} */
      export const made = createFactory().createHandlers(trimmed, (c) => c.json(c.req.valid('json')));
      /** @post /bound @middleware trimmed @fromBody(data) */
      export const bound = (data) => data;`,
    );
    for (const path of ['/made', '/made/1', '/bound'])
      expect((await send(`POST ${path}`, {}, { name: 'a', admin: true })).json).toEqual({
        name: 'a',
      });
  });
});
