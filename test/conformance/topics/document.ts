import { expect, test } from 'vitest';
import { generatedDocument, misfitsIn } from '../../support/openapi.js';
import { answerTo, requestsFor } from '../../support/sample-requests.js';
import { serve } from '../../support/serve.js';
import { CONFIG, OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

const ENDLESS = /\/(?:endless|quiet)$/;
const OWN_TESTS = [
  // Hidden, and sends nothing until the client leaves.
  '/bound/stream/open',
  // Asks another server.
  '/results/proxy',
  // Returns what JSON cannot hold, which Koa answers itself, after the app's error handler.
  '/http/error/circle',
];

export default (suite: Suite) => {
  test("every route's answers fit the document", async () => {
    const security = { auth: { type: 'http', scheme: 'bearer' } } as const;
    const options = { ...CONFIG, env: 'local', out: 'documented', openapi: { security } };
    const document = await generatedDocument(suite.project, options);
    const { origin } = await serve(suite.project, OPTIONS, { trustProxy: true });
    const misfitOf = misfitsIn(document);
    const misfits: string[] = [];
    const statuses = new Set<number>();

    for (const route of document.result.routes) {
      if (route.fallback || OWN_TESTS.includes(route.path)) continue;
      // Hono has no setting to trust a proxy, so only TLS would reach such a route.
      if (suite.target === 'hono' && route.schemes.includes('https')) continue;
      const signedIn = { ...SIGNED_IN, cookie: 'sid=ann' };
      for (const { method, operation, whole, bare } of await requestsFor(
        route,
        document,
        signedIn,
      )) {
        expect(operation, `${method} ${route.path}`).toBeDefined();
        for (const request of [whole, bare]) {
          suite.log.splice(0);
          const answer = await answerTo(origin, request, ENDLESS.test(route.path));
          // An error that is not an HttpError gets the answer of the app's own handler.
          if (suite.log.includes('error handler')) continue;
          // What the document asks for has to be enough.
          const isRefused = request === whole && [400, 401, 415, 422].includes(answer.status);
          const misfit = isRefused ? answer.text : misfitOf(operation, answer, method);
          if (misfit) misfits.push(`${method} ${request.path} ${answer.status}: ${misfit}`);
          statuses.add(answer.status);
        }
      }
    }
    expect(document.paths).not.toHaveProperty(['/bound/stream/open']);
    expect(misfits).toEqual([]);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 204, 302, 400, 401, 403, 422]));
  });
};
