// The methods beyond the seven that have tags.
import { expect, test } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

export default ({ project, send, actionOf }: Suite) => {
  test.each([
    ['PURGE /verbs/cache/1', 'purge'],
    ['PURGE /verbs/cache/x', 404],
    ['GET /verbs/cache/1', 'inspect'],
    ['PROPFIND /verbs/cache/1', 'inspect'],
    ['M-SEARCH /verbs/cache/1', 'inspect'],
    ['M-SEARCH /verbs/devices', 'devices'],
    ['BIND /verbs/devices', 'pairing'],
    ['TRACE /verbs/devices', 'trace'],
    ['PURGE /verbs/devices', 404],
  ])('%s gives %s', async (line, action) => expect(await actionOf(line, SIGNED_IN)).toBe(action));

  test('their middleware runs', async () => {
    expect(await actionOf('PURGE /verbs/cache/1')).toBe(401);
  });

  test('QUERY has a body', async () => {
    const { status, json } = await send('QUERY /verbs/search', {}, { a: 1 });
    expect([status, json]).toEqual([200, { filter: { a: 1 } }]);
  });

  test('they stand in Allow, and get 405 themselves', async () => {
    const client = await serve(project, { ...OPTIONS, methodNotAllowed: true });
    const allowOf = async (line: string) => {
      const { status, headers } = await client(line);
      return `${status} ${headers.allow}`;
    };
    expect(await allowOf('POST /verbs/cache/1')).toBe('405 GET, HEAD, M-SEARCH, PROPFIND, PURGE');
    expect(await allowOf('PURGE /verbs/cache/x')).toBe('405 GET, HEAD, M-SEARCH, PROPFIND');
    expect(await allowOf('OPTIONS /verbs/search')).toBe('204 QUERY');
  });
};
