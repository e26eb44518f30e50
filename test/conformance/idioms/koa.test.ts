// What Koa's users rely on in hand-written routes, and must get from generated ones too.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { served } from './served.js';

describe('koa', () => {
  test('a body that fails while outer middleware waits ends its own request only', async () => {
    const send = await served(
      'koa',
      `/** @get /a */ export const a = () => new Response(new ReadableStream({
        start: (stream) => stream.enqueue(new Uint8Array(1)),
        pull: (stream) => stream.error(new Error('cut')),
      }));`,
      (app) => app.on('error', () => undefined).use((_ctx, next) => next().then(() => sleep(20))),
    );
    await expect(send('GET /a')).rejects.toThrow(/socket hang up|aborted/);
  });

  test('a body that the parser leaves alone is read', async () => {
    const send = await served(
      'koa',
      '/** @post @delete @fromBody(data) */ export const a = (data) => data;',
    );
    for (const [line, type] of [
      ['POST /', 'application/xml'],
      ['DELETE /', 'application/json'],
    ]) {
      expect(await send(line, { 'content-type': type }, '1')).toMatchObject({
        status: 200,
        text: '1',
      });
    }
  });
});
