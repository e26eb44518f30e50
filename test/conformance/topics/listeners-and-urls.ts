// The generated files that stand beside the routes.
import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { load } from '../../support/project.js';
import { serve } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default ({ project }: Suite) => {
  test("listeners share the routes' controllers, and report their failures", async () => {
    const client = await serve(project, OPTIONS);
    const [emitter, onError] = [new EventEmitter(), vi.fn()];
    load(project.path('build/routes/docroute/listeners.js')).registerListeners(emitter, {
      onError,
    });
    emitter.emit('counter.reset', 41);
    emitter.emit('counter.broken');
    expect((await client('GET /state')).json).toEqual({ count: 42 });
    expect(onError).toHaveBeenCalledExactlyOnceWith(new Error('listener'), 'counter.broken');
  });

  test('named routes build their URLs', () => {
    const { route } = load(project.path('build/routes/docroute/urls.js'));
    expect(route('admin.shops.orders.show', { shop: 'a/b', order: 2 }, { q: ['x y', 1] })).toBe(
      '/admin/shops/a%2Fb/orders/2?q=x%20y&q=1',
    );
    expect([route('page'), route('v1.versioned'), route('tenant', { tenant: 'acme' })]).toEqual([
      '/c/page',
      '/v1/versioned',
      '//acme.example.com/c/home',
    ]);
    expect(route('categories.photos.index', { category: 1 })).toBe('/categories/1/photos');
  });
};
