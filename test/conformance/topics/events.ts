// An async iterable as server-sent events.
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { send } = suite;
  /** A response whose body nobody reads. */
  const open = async (path: string): Promise<IncomingMessage> =>
    (await once(get(`${suite.origin}/http/events/${path}`, { agent: false }), 'response'))[0];

  test('each item is an event, and text cannot start another', async () => {
    expect(await send('GET /http/events')).toMatchObject({
      status: 200,
      headers: { 'content-type': expect.stringMatching(/^text\/event-stream/) },
      text: 'data: {"n":1}\n\ndata: two\ndata: \ndata: data: lines\n\n:\n\n',
    });
  });

  test('a refusal before the first event keeps its status', async () => {
    expect((await send('GET /http/events/refused')).json).toMatchObject({ status: 403 });
  });

  test('a client that does not read holds the items back, and one that leaves ends them', async () => {
    const response = await open('endless');
    // The count stands still once the socket's buffers are full.
    for (let before = -1; before < suite.log.length && suite.log.length < 2000; await sleep(30))
      before = suite.log.length;
    expect(suite.log.length).toBeLessThan(2000);
    response.destroy();
    await vi.waitFor(() => expect(suite.log.at(-1)).toBe('events closed'), 10_000);
  });

  test('the headers come before any event, and a waiting iterator is closed too', async () => {
    (await open('quiet')).destroy();
    await vi.waitFor(() => expect(suite.log.sort()).toEqual(['aborted', 'events closed']), 10_000);
  });

  test('HEAD asks for no event', async () => {
    expect((await send('HEAD /http/events/endless')).status).toBe(200);
    expect(suite.log).toEqual([]);
  });
};
