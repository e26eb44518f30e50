import { describe, expect, test } from 'vitest';
import { scanned } from '../../support/project.js';

describe('a guard stays', () => {
  const get = '\n/** @get /x */\nx() {}';
  const config = {
    groups: { admin: { prefix: 'admin', middleware: 'auth' }, web: { prefix: 'web' } },
    middleware: { aliases: { slow: 'throttle:1', fast: 'throttle:9' } },
  };
  test.each([
    [
      'when another alias of its factory is removed',
      '/** @middleware slow, fast */\nexport class A {\n/** @get /x @withoutMiddleware fast */\nx() {} }',
      ['GET /x [slow]'],
    ],
    [
      'when an inner parent replaces an outer one',
      `/** @group(parent=admin) */\nabstract class B {}\n/** @group(parent=web) */\nexport class A extends B {${get} }`,
      ['GET /web/x [auth]'],
    ],
    [
      'on the subclass of a class that is one route',
      '/** @post /b middleware=auth */\nabstract class B { handle() {} }\n/** @post /a */\nexport class A extends B {}',
      ['POST /a [auth]'],
    ],
    [
      'under a parent in the same file',
      `/** @group /p middleware=auth */\nexport class P {}\n/** @group(parent=P) */\nexport class A {${get} }`,
      ['GET /p/x [auth]'],
    ],
  ])('%s', async (_case, source, lines) =>
    expect(await scanned(source, config)).toMatchObject({ problems: [], lines }),
  );

  test("on the other handlers, when the file's first one removes it", async () => {
    const source =
      '/** @withoutMiddleware auth */\n/** @get /a */\nexport function a() {}\n/** @get /b */\nexport function b() {}';
    expect((await scanned(source, {}, { 'route.ini': 'middleware=auth' })).lines).toEqual([
      'GET /a',
      'GET /b [auth]',
    ]);
  });

  test('with its data and environments, on an override with a route of its own', async () => {
    const source =
      'abstract class B {\n/** @get /b @middleware auth @meta(role=admin) @env local */\nx() {} }\n' +
      `export class A extends B {${get} }`;
    expect((await scanned(source)).routes).toMatchObject([
      { path: '/x', middleware: ['auth'], meta: { role: 'admin' }, env: ['local'] },
    ]);
  });

  test('a method of the controller that it was written on', async () => {
    const { project } = await scanned(
      `/** @group /p middleware=this.check */\nexport class P { check(a, b, c) {} }\n/** @group(parent=P) */\nexport class A { check(a, b, c) {}${get} }`,
    );
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain("get('/x', p.method('check'), handle(");
  });

  test('or it is reported: a factory that is not called, and a custom tag on nothing', async () => {
    expect(
      (
        await scanned(
          'export const make = async () => (a, b, c) => {};\n/** @get /a middleware=make */\nexport function a() {}',
        )
      ).problems,
    ).toMatchObject([{ hint: 'Call it: make().' }]);
    expect(
      (
        await scanned(
          'export const role = (name: string) => make(name);\n/** @get /a middleware=role */\nexport function a() {}',
        )
      ).problems,
    ).toMatchObject([{ hint: 'Call it: role(…).' }]);
    const tags = [{ name: 'signedIn', apply: (draft) => draft.middleware.add('auth') }];
    expect((await scanned(`export class A {\n/** @signedIn */\n${get} }`, { tags })).codes).toEqual(
      ['unattached-tag'],
    );
  });
});
