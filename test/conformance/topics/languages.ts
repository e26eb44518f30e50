// Spellings from other routing systems that need a config or folders of their own.
import { expect, test } from 'vitest';
import { projectWithKit, serve } from '../../support/serve.js';
import type { Suite } from '../suite.js';

const handler = (tags: string, name: string) =>
  `/** ${tags} */\nexport const ${name} = (...args) => echo(args, '${name}');\n`;
const controller = (depth: number, ...parts: string[]) =>
  `import { echo } from '${'../'.repeat(depth)}kit.js';\n${parts.join('')}`;

export default ({ target }: Suite) => {
  test('names, groups, folders, versions and references from other route languages', async () => {
    const project = projectWithKit(target, {
      'src/middleware/index.ts': `import { middleware } from '../kit.js';
        import { note } from '../shared.js';
        export const mark = (name) => middleware((request) => note(request, String(name)));`,
      'src/roles.ts': "export enum Role { Admin = 'the admin' }",
      'src/controllers/top.ts': controller(
        1,
        "import { Role } from '../roles.js';\n",
        handler("@Route('/user/form', ['GET', 'POST'], 'user.form')", 'form'),
        handler('@get /stats group=staff name=stats', 'stats'),
        handler('@get /old @version(v1)', 'old'),
        handler('@get /allowed @middleware mark(Role.Admin), mark(6 * 7)', 'allowed'),
        "/** @group /ping @post */\nexport class Ping { handle(...args) { return echo(args, 'ping'); } }",
      ),
      'src/controllers/shop/admin/a.ts': controller(3, handler('@get /a', 'inFolder')),
    });
    const { routes } = await project.generate({
      folderPrefixes: true,
      groups: { staff: { prefix: 'staff', name: 'staff', middleware: 'mark:staff' } },
      versions: { none: { middleware: 'mark:none' }, v1: { default: false } },
    });
    expect(routes.flatMap(({ name }) => name ?? [])).toEqual(
      expect.arrayContaining(['user.form', 'staff.stats']),
    );
    const send = await serve(project.transpile());
    const expected = {
      'POST /user/form': 'none form',
      'GET /user.form': 404,
      'GET /staff/stats': 'none staff stats',
      'GET /stats': 404,
      'GET /v1/old': 'old',
      'GET /none/user/form': 404,
      'GET /allowed': 'none the admin 42 allowed',
      'POST /ping': 'none ping',
      'GET /shop/admin/a': 'none inFolder',
    };
    for (const [line, answer] of Object.entries(expected)) {
      const { status, json } = await send(line);
      expect([line, status === 200 ? [...json.trace, json.action].join(' ') : status]).toEqual([
        line,
        answer,
      ]);
    }
  });
};
