// URLs with an origin, from a base or from the framework's own request.
import { expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { serve } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send, target } = suite;
  const tail = '/links/self/7?tab=a%20b#top';
  const forwarded = { 'x-forwarded-host': 'shop.test:8443', 'x-forwarded-proto': 'https' };

  test('a URL from the request has its scheme, host and port', async () => {
    expect((await send('GET /links/self/7')).json).toEqual({ url: suite.origin + tail });
    expect((await send('GET /links/self/7', { host: '[::1]:81' })).json.url).toBe(
      `http://[::1]:81${tail}`,
    );
  });

  test('a URL from the request has a forwarded origin only where the app trusts it', async () => {
    expect((await send('GET /links/self/7', forwarded)).json.url).toBe(suite.origin + tail);
    const proxied = await serve(project, OPTIONS, { trustProxy: true });
    // Hono has no such setting.
    const origin = target === 'hono' ? proxied.origin : 'https://shop.test:8443';
    expect((await proxied('GET /links/self/7', forwarded)).json.url).toBe(origin + tail);
  });

  test('a URL from a base gives way to the host, scheme and port of its route', () => {
    const { route } = load(project.path('build/routes/docroute/urls.js'));
    const base = 'http://localhost:3000/api/';
    expect([
      route('links.self', { id: 7 }, {}, { base }),
      route('tenant', { tenant: 'acme' }, {}, { base: new URL(base) }),
      route('links.secure', {}, {}, { base }),
      route('links.admin', {}, {}, { base }),
      route('links.secure', {}, {}, { fragment: 'a b/é#' }),
    ]).toEqual([
      'http://localhost:3000/api/links/self/7',
      'http://acme.example.com:3000/api/c/home',
      'https://localhost/api/links/secure',
      'http://localhost:9000/api/links/admin',
      '/links/secure#a%20b/%C3%A9%23',
    ]);
  });
};
