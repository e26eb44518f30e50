import { describe, expect, test } from 'vitest';
import { blogProject } from '../support/blog.js';
import { BIN, doc, finished, guards, Project, TARGETS } from '../support/project.js';

const route = (path: string, ...tags: string[]) =>
  `${doc(...tags)}\n/** @get ${path} */\nexport const show = () => '${path}';\n`;

describe('the generated code', () => {
  const users = `import type { Request, Response } from 'express';
/** @group /users middleware=auth @file api */
export class UserController {
  /** List users @get */
  index() { return []; }
  /** Show one user @get /{id:\\d+} */
  show(req: Request, res: Response) { res.json(req.params); }
  /** Rename a user @route PUT|PATCH /{id} @middleware throttle:5,60 */
  update(id: number) { return id; }
  /** Reset the users @post /reset @env local */
  reset() {}
}`;
  test.each(TARGETS)('for %s reads as it should', async (target) => {
    const project = new Project(
      {
        'src/controllers/user.controller.ts': users,
        'src/middleware/all.ts': guards('auth', 'throttle'),
      },
      target,
    );
    await project.generate();
    await expect(project.read('src/routes/api.ts')).toMatchFileSnapshot(
      `__snapshots__/${target}.txt`,
    );
  });

  test('takes at most 3.5 lines a route, and no support code that it does not use', async () => {
    const methods = Array.from(
      { length: 10 },
      (_, index) => `/** Does a thing. @get /r${index}/:id */ m${index}(req, res) {}`,
    ).join('\n');
    const files = [0, 1, 2].map((index) => [
      `src/controllers/c${index}.ts`,
      `/** @group /c${index} */\nexport class C${index} {\n${methods}\n}`,
    ]);
    const project = new Project(Object.fromEntries(files));
    await project.generate();
    expect(project.read('src/routes/app.ts').split('\n').length).toBeLessThanOrEqual(3.5 * 30);
    expect(Object.values(project.tree()).join()).not.toMatch(
      /function (?:handle|handleData|parse|validate|where|host|segment)\b/,
    );
    expect(Object.values(project.tree()).join()).not.toMatch(/from 'docroute|@ts-|: any\b/);
  });

  test('is the same in another folder and locale', async () => {
    const names = ['Z', 'a', 'ä', 'I', 'ı'];
    const outputs = [];
    for (const [folder, locale, order] of [
      ['one', 'C', names],
      ['two (2)', 'tr_TR.UTF-8', names.toReversed()],
    ] as const) {
      const project = new Project(
        Object.fromEntries(
          order.map((name) => [
            `src/controllers/${name}.ts`,
            route(`/${name}${name.charCodeAt(0)}`),
          ]),
        ),
        'express5',
        folder,
      );
      await finished(project.start([BIN, 'route:file'], { LC_ALL: locale, LANG: locale }));
      outputs.push(project.tree());
    }
    expect(Object.keys(outputs[0])).toContain('app.ts');
    expect(outputs[1]).toEqual(outputs[0]);
  });
});

test("the example's committed routes are current, and compile", async () => {
  const project = blogProject();
  expect(await project.cli('route:file', '--check', '--strict')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
});
