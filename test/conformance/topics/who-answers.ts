// Results that are sent for handlers with the framework's own arguments, and results that are not JSON.
import { expect, test } from 'vitest';
import { type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { send } = suite;

  test.each([
    ['/request', 200, 'application/json', '{"who":"ann"}'],
    ['/own-type', 201, 'application/json', '["ann"]'],
    ['/method', 200, 'text/plain', 'GET'],
    ['/quiet', 204, undefined, ''],
    ['/wrapped', 200, 'application/json', '{"wrapped":true}'],
    ['/wrapped-import', 200, 'application/json', '[1]'],
    ['/made', 200, 'application/json', '[1,2]'],
    ['/alias/7', 200, 'application/json', '{"id":7}'],
    ['/status', 201, 'application/json', '{}'],
    ['/status/own', 202, 'application/json', '{}'],
    ['/status/empty', 204, undefined, ''],
    ['/blob', 200, 'text/csv', 'a,b'],
    ['/blob/untyped', 200, 'application/octet-stream', 'hi'],
    ['/buffer', 200, 'application/octet-stream', 'hi'],
    ['/view', 200, 'application/octet-stream', 'hi'],
    ['/collections/map', 200, 'application/json', '{"a":1}'],
    ['/collections/set', 200, 'application/json', '[1,2]'],
    ['/error', 409, 'application/json', '{"error":"returned"}'],
    ['/missing', 500, 'application/json', expect.stringContaining('ENOENT')],
  ])('GET %s is answered', async (path, status, type, text) => {
    const answer = await send(`GET /results${path}`, { 'x-who': 'ann' });
    expect(answer).toMatchObject({ status, text });
    if (text) expect(answer.headers['content-type'].split(';')[0]).toBe(type);
  });

  test('a body that the handler has compressed keeps its header', async () => {
    const response = await fetch(`${suite.origin}/results/zipped`);
    expect(response.headers.get('content-encoding')).toBe('gzip');
    expect(await response.text()).toBe('squeezed '.repeat(50));
  });

  test.each([false, true])('what fetch has decoded loses its header, copied: %s', async (copy) => {
    const { text, headers } = await send(`GET /results/proxy?origin=${suite.origin}&copy=${copy}`);
    expect([text, headers['content-encoding']]).toEqual(['squeezed '.repeat(50), undefined]);
  });
};
