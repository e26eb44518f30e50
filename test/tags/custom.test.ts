import { describe, expect, test } from 'vitest';
import { docroute, scanned } from '../support/project.js';
import { controller } from '../support/controller.js';

describe('custom tags', () => {
  const tag = (members: object) =>
    Object.assign(
      new (class extends docroute.Tag {
        name = 'x';
        apply() {}
      })(),
      members,
    );

  test('make routes and groups, take keys, and replace built-ins', async () => {
    const tags = [
      tag({
        name: 'webhook',
        aliases: ['hook'],
        params: ['secretName'],
        apply(draft, args) {
          const route = draft.addRoute();
          route.methods.replace('post');
          route.paths.add(`/hooks/${args.values[0]}`);
          route.name = args.string('secretName');
        },
      }),
      tag({
        name: 'locales',
        apply: (draft, args) =>
          args.values.forEach((locale) => draft.addGroup().prefix.add(locale)),
      }),
      tag({ name: 'env', apply: (draft) => draft.middleware.add('audit') }),
    ];
    const source = controller(['@locales en fr'], ['@hook(git, SECRETNAME=s)', '@env local']);
    expect(await scanned(source, { tags })).toMatchObject({
      problems: [],
      lines: ['POST /en/hooks/git [audit] s', 'POST /fr/hooks/git [audit] s'],
    });
    expect(
      (await scanned(source, { tags: new docroute.TagRegistry().register(...tags) })).lines,
    ).toHaveLength(2);
  });

  test.each([
    [
      {
        apply: () => {
          throw new Error('boom');
        },
      },
      /@x failed: boom/,
    ],
    [{ apply: async () => {} }, /async/],
    [{ apply: (draft) => draft.report('No.', { hint: 'Yes.' }) }, /^No\.$/],
    [{ apply: (draft) => draft.meta.set('when', new Date()) }, /JSON/],
    [{ apply: (draft) => (draft.middleware = []) }, /failed/],
    [{ apply: (draft) => (draft.middlewares = ['auth']) }, /middlewares/],
    [{ apply: (draft) => draft.env.values.push('local') }, /failed/],
    [{ scope: 'class' }, /no effect on a handler/],
    [{ params: [] }, /no key "a"/],
  ])('a failing tag is an error where it is used: %#', async (members, message) => {
    const { problems } = await scanned(controller([], ['@get', '@x(a=1)']), {
      tags: [tag(members)],
    });
    expect(problems).toMatchObject([
      { severity: 'error', line: 7, column: 4, message: expect.stringMatching(message) },
    ]);
  });
});
