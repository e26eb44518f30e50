// Middleware that has nothing to do before the handler.
import { expect, test, vi } from 'vitest';
import type { Suite } from '../suite.js';

export default (suite: Suite) => {
  test('a class with only a terminate runs once, after the response', async () => {
    expect(await suite.actionOf('GET /verbs/afterwards')).toBe('terminated');
    await vi.waitFor(() => expect(suite.log).toEqual(['a', 'terminated', 'afterwards']));
  });
};
