import { expect, test } from 'vitest';
import { projectWithKit, serve } from '../support/serve.js';

const subclass = (version: string, type: string) => `import { Base } from '../../base.js';
  /** @group /${version} */
  export class Users extends Base<${type}> {}`;

test('handlers of one name are each held to their own inline types', async () => {
  const project = projectWithKit('express5', {
    'src/base.ts': `export class Base<T> {
      /** @post / */
      create(body: { data: T }): { got: T } { return { got: body.data }; }
    }`,
    'src/controllers/v1/users.ts': subclass('v1', 'string'),
    'src/controllers/v2/users.ts': subclass('v2', 'number'),
    'src/controllers/others.ts': `import { Base } from '../base.js';
      /** @group /a */
      export const a = new Base<{ a: string }>();
      /** @group /b */
      export const b = new Base<{ b: string }>();
      export class Twins {
        /** @post /own */
        create(body: { data: boolean }): { got: boolean } { return { got: body.data }; }
        /** @post /static */
        static create(body: { data: { c: 1 } }): { got: { c: 1 } } { return { got: body.data }; }
      }`,
  });
  await project.generate({ trimResults: true });
  const send = await serve(project.transpile());
  const fitting = { v1: 'x', v2: 1, a: { a: 'x' }, b: { b: 'x' }, own: true, static: { c: 1 } };
  for (const path of Object.keys(fitting)) {
    for (const [owner, data] of Object.entries(fitting)) {
      const { status, json } = await send(`POST /${path}`, {}, { data });
      expect(status < 300 ? json : status, `${owner} to /${path}`).toEqual(
        owner === path ? { got: data } : 400,
      );
    }
  }
});
