// A doubled slash is a segment of its own, also where a router's prefix ends.
import { expect, test } from 'vitest';
import { SIGNED_IN, type Suite } from '../suite.js';

export default ({ send, actionOf }: Suite) => {
  test.each(['/paths//colon/1', '/paths//', '//paths', '/admin/shops/1/orders//2', '/cats//1'])(
    '%s has no route',
    async (path) => expect(await actionOf(`GET ${path}`, SIGNED_IN)).toBe(404),
  );

  test.each([
    ['/c/inner//present', '/present'],
    ['/c/inner//', '/'],
  ])('%s goes to the catch-all beside the route that it resembles', async (path, rest) => {
    expect((await send(`GET ${path}`)).json).toMatchObject({ action: 'missing', params: { rest } });
  });
};
