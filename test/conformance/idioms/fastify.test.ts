// What Fastify's users rely on in hand-written routes, and must get from generated ones too.
import { describe, expect, test } from 'vitest';
import { served } from './served.js';

describe('fastify', () => {
  test('an async handler may only set the status', async () => {
    const send = await served(
      'fastify',
      '/** @delete /{id} */ export async function a(id, reply) { reply.code(204); }',
    );
    expect((await send('DELETE /1')).status).toBe(204);
  });

  test('a function gets the instance as this', async () => {
    const send = await served(
      'fastify',
      `/** @get /a */ export function a() { return this.word; }
      /** @get /b/{id} */ export function b(id) { return this.word + id; }`,
      (app) => app.decorate('word', 'hi'),
    );
    expect([(await send('GET /a')).text, (await send('GET /b/1')).text]).toEqual(['hi', 'hi1']);
  });
});
