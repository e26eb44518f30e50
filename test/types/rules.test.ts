// Whatever looks like a rule in a request's type is enforced or reported, and the document says the same.
import { beforeAll, describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { answering, typedProject } from '../support/typed.js';

const TSCONFIG = { compilerOptions: { module: 'NodeNext', lib: ['ES2022'], types: [] } };

describe('what is reported', () => {
  /** A declaration of `T`, more tags for its route, and the severity and words of what is said. */
  const ROWS: [declaration: string, tags: string, ...said: string[]][] = [
    ['type T = z.infer<typeof Pay>', '', 'warning', 'Write @validate(body=Pay).'],
    ['type U = z.input<typeof Pay>; type T = Partial<U>', '', 'warning', '(body=Pay)'],
    ['interface T extends v.InferOutput<typeof Tip> { a: 1 }', '', 'warning', '(body=Tip)'],
    ['interface T { pay: z.output<typeof Pay>[] }', '', 'warning', 'a schema that holds Pay'],
    ['type T = z.infer<typeof Bare>', '', 'note', '(body=Bare)'],
    ['type T = z.infer<typeof Pay>', '@validate(body=Pay)'],
    ['type T = z.infer<typeof Pay>', '@middleware check(Pay)'],
    ['type T = { key: keyof z.infer<typeof Pay> }', ''],
    ['interface T { /** @ignore */ admin?: true }', '', 'warning', 'from setting "admin"'],
    ["interface U { a: 1; /** @ignore */ b: 1 }; type T = Omit<U, 'b'>", ''],
    ['/** @ignore */ interface T { a: 1 }', ''],
    ['interface T { /** @format iri */ a: string }', '', 'note', '@format iri is not checked'],
    [
      'interface T { /** @format int32 */ a: string }',
      '',
      'error',
      '@format int32 is for a number',
    ],
    ['interface T { /** @isFloat */ a: string }', '', 'note', '@isFloat is for a number'],
    ['interface T { /** @pattern \\Aa\\z */ a: string }', '', 'note', 'not valid with the u flag'],
    ['/** @minProperties 1 */ interface T { a?: 1 }', '', 'note', 'Count them'],
    ['/** @minimum 1 */ type K = string; type T = Record<K, 1>', '', 'note', 'is for a number'],
    ['class T { at = new Date() }', '', 'note', 'initializer of "at" is not a constant'],
    [
      'declare const IsEmail: any; class T { @IsEmail() a!: string }',
      '',
      'note',
      '@IsEmail() on "a"',
    ],
    ['interface T { /** @default 1 */ a?: number }', '@patch /patched', 'note', 'leaves out "a"'],
  ];

  let found: { file?: string; severity: string; message: string; hint?: string }[];
  beforeAll(async () => {
    const files = ROWS.map(([declaration, tags], index) => [
      `src/controllers/c${index}.ts`,
      `import type { z } from 'zod';
      import type * as v from 'valibot';
      import { Bare, check, Pay, Tip } from '../schemas.js';
      ${declaration}
      /** @post /${index} ${tags} */
      export function take${index}(body: T) {}`,
    ]);
    const { problems, notes } = await new Project({
      ...Object.fromEntries(files),
      'src/schemas.ts': `import { z } from 'zod';
        import * as v from 'valibot';
        export const Pay = z.object({ cents: z.number().positive() });
        export const Bare = z.object({ cents: z.number().optional(), by: z.enum(['card', 'cash']) });
        export const Tip = v.object({ cents: v.pipe(v.number(), v.minValue(1)) });
        export const check = (schema: unknown) => (req, res, next) => next();`,
      'tsconfig.json': TSCONFIG,
    })
      .install('zod', 'valibot')
      .attempt();
    found = [...problems, ...notes];
  });

  test.each(
    ROWS.map(([declaration, tags, ...said], index) => ({ declaration, tags, said, index })),
  )('$declaration $tags', ({ said: [severity, words], index }) => {
    const own = found.filter(({ file }) => file === `src/controllers/c${index}.ts`);
    expect(own.map((each) => [each.severity, `${each.message} ${each.hint}`])).toEqual(
      severity ? [[severity, expect.stringContaining(words)]] : [],
    );
  });
});

describe('what is enforced', () => {
  // As in Drizzle and Kysely, the insert types compute their keys, which loses the columns' comments.
  const ORM = `type Insert<T> = { [Key in keyof T & string as \`\${Key}\`]: T[Key] };
    export declare function table<T>(columns: T): T & { $inferInsert: Insert<T> };
    export type Insertable<T> = Insert<T>;`;
  const project = typedProject({
    'node_modules/orm/index.d.ts': ORM,
    'node_modules/orm/package.json': { name: 'orm', types: 'index.d.ts' },
    'src/tables.ts': `import { table } from 'orm';
      const users = table({
        /** @minLength 2 */
        name: '',
      });
      export type NewUser = typeof users.$inferInsert;
      export interface Pets { /** @maximum 4 */ legs: number }`,
    'src/controllers/a.ts': `import type { Insertable } from 'orm';
      import { echo } from '../echo.js';
      import type { NewUser, Pets } from '../tables.js';
      /** @default 3 @maximum 5 */
      type Rank = number;
      /** @pattern ^[a-z]{2}$ */
      type Lang = string;
      interface Task { title: string; /** @default open */ status?: string; rank: Rank }
      type Draft = Partial<Task>;
      type Loose<T> = { [Key in keyof T]?: T[Key] };
      class Page { size?: number = 10 }
      /** @post /draft */ export const draft = (body: Draft) => echo(body);
      /** @patch /draft */ export const edit = (body: Draft) => echo(body);
      /** @patch /many */ export const many = (body: { tasks: Loose<Task>[]; page: Page }) => echo(body);
      /** @post /user */ export const user = (body: Partial<NewUser> & { pet: Insertable<Pets> }) => echo(body);
      /** @post /rest */
      export const rest = (body: { names: Record<Lang, string>; /** @format int32 */ n: number }) => echo(body);`,
    'tsconfig.json': TSCONFIG,
  });
  let ask: Awaited<ReturnType<typeof answering>>['ask'];
  beforeAll(
    async () => void ({ ask } = await answering(project, { openapi: { output: 'openapi.json' } })),
  );

  test('a PATCH leaves out the defaults of a partial type, and keeps its constraints', async () => {
    expect(await ask('/draft', {})).toEqual([{ status: 'open', rank: 3 }]);
    expect(await ask('PATCH /draft', { title: 'a' })).toEqual([{ title: 'a' }]);
    expect(await ask('PATCH /draft', { rank: 6 })).toBe('rank: must be at most 5');
    expect(await ask('PATCH /many', { tasks: [{}], page: {} })).toEqual([
      { tasks: [{}], page: {} },
    ]);
  });

  test("the tags on a table's columns", async () => {
    expect(await ask('/user', { name: 'a', pet: { legs: 5 } })).toBe(
      'name: must have at least 2 characters; pet.legs: must be at most 4',
    );
  });

  test('the document has the same rules', () => {
    const { paths, components } = JSON.parse(project.read('openapi.json'));
    expect(components.schemas.Draft.properties.status.default).toBe('open');
    expect(JSON.stringify(components.schemas.DraftPatch)).not.toContain('default');
    expect(
      paths['/rest'].post.requestBody.content['application/json'].schema.properties,
    ).toMatchObject({
      names: { propertyNames: { pattern: '^[a-z]{2}$' } },
      n: { type: 'integer', format: 'int32' },
    });
  });
});
