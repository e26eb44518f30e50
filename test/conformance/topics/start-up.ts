// What the app is left with when registering fails.
import { expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { APPS, listen, serverOf } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default ({ target, project }: Suite) => {
  test('if the last constructor throws, no route is registered, and a second try works', async () => {
    const { registerRoutes } = load(project.path('build/routes/index.js'));
    let left = 0;
    registerRoutes(APPS[target](), { ...OPTIONS, resolve: (Class) => (left++, new Class()) });
    const count = left;
    const resolve = (Class) => {
      if (--left === 0) throw new Error('no database');
      return new Class();
    };
    const statusAfter = async (tries: number) => {
      const app = APPS[target]();
      left = count;
      expect(() => registerRoutes(app, { ...OPTIONS, resolve })).toThrow('no database');
      if (tries > 1) registerRoutes(app, OPTIONS);
      const send = await listen(await serverOf(target, app));
      return (await send('GET /annotation/testB')).status;
    };
    expect([await statusAfter(1), await statusAfter(2)]).toEqual([404, 200]);
  });
};
