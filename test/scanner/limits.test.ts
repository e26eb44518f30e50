import { spawn } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BIN, doc, finished, guards, Project } from '../support/project.js';

test('a long file of ordinary code is parsed with no child process', async () => {
  const method = (index: number) => `  /** It's the (${index}. @get /${index} */
  m${index}(): string {
    if (/[({'"]/.test(this.a)) return \`(\${[1, 2].map((n) => \`\${n / 2}]\`)}\`;
    return this.a ?? ')';
  }`;
  const project = new Project({
    'no-children.cjs': "require('node:child_process').spawnSync = () => process.exit(3);",
    'src/controllers/a.ts': `export class A {\n${Array.from({ length: 300 }, (_, index) => method(index)).join('\n')}\n}`,
  });
  expect(await project.node('-r', './no-children.cjs', BIN, 'route:file')).toMatchObject({
    status: 0,
  });
});

describe('limits, under a cap on memory and processor time', () => {
  const capped = (source: string) => {
    const project = new Project({
      'src/controllers/a.ts': source,
      'src/controllers/ok.ts': `/** @get /ok */\nexport const ok = () => [${'[1],'.repeat(2000)}];`,
      'src/middleware/a.ts': guards('auth'),
    });
    return finished(
      spawn(
        'sh',
        [
          '-c',
          'ulimit -v 4000000; ulimit -t 30; ulimit -c 0; exec "$0" --max-old-space-size=1024 "$1" route:file',
          process.execPath,
          BIN,
        ],
        { cwd: project.dir },
      ),
    );
  };
  const handler = (tags: string, body = '') => `/**\n${tags}\n*/\nexport function a() { ${body} }`;
  const paths = (count: number, prefix = '') =>
    Array.from({ length: count }, (_, index) => `/${prefix}${index}`).join(', ');

  test.each([
    ['a file of 6 MiB', handler('@get /a', ' '.repeat(6 << 20)), /5 MiB/],
    [
      '1,001 brackets',
      handler('@get /a', `${'('.repeat(1001)}1${')'.repeat(1001)}`),
      /1,000 levels/,
    ],
    ['100,000 brackets', handler('@get /a', '['.repeat(100_000)), /1,000 levels/],
    ['brackets between comments', handler('@get /a', '(/*)*/'.repeat(50_000)), /1,000 levels/],
    ['a chain of arrows', handler('@get /a', `${'a=>'.repeat(100_000)}1`), /1,000 levels/],
    ['a chain of negations', handler('@get /a', `${'!'.repeat(1_000_000)}1`), /1,000 levels/],
    ['nested types', handler('@get /a', `let a: ${'A<'.repeat(7000)}`), /1,000 levels/],
    [
      'type arguments between commas',
      handler('@get /a', `let a: ${'A<B,'.repeat(20_000)}`),
      /1,000 levels/,
    ],
    ['a chain of else if', handler('@get /a', 'if (a) b; else '.repeat(100_000)), /1,000 levels/],
    [
      'brackets between regular expressions',
      handler('@get /a', 'f(/\\);/,'.repeat(50_000)),
      /1,000 levels/,
    ],
    [
      'deep arguments',
      handler(`@get /a @meta(a=${'['.repeat(100_000)}${']'.repeat(100_000)})`),
      /32 deep/,
    ],
    ['deep optional parts', handler(`@get('${'[/a'.repeat(100)}${']'.repeat(100)}')`), /32 deep/],
    ['optional parts that multiply', handler(`@get('${'[/a]/b'.repeat(60)}')`), /1,000 routes/],
    ['1,001 paths', handler(`@get('${paths(1001)}')`), /1,000 routes/],
    [
      '501,000 routes',
      `${doc(...Array.from({ length: 1000 }, (_, index) => `@group /g${index}`))}export class A {\n${Array.from({ length: 501 }, (_, index) => `/** @get /${index} */ m${index}() {}`).join('\n')} }`,
      /500,000 routes/,
    ],
  ])('%s is refused', async (_name, source, message) => {
    const { status, stderr } = await capped(source);
    expect(stderr).toMatch(
      new RegExp(`^src/controllers/a\\.ts.*${message.source}[^]*\\n1 error\\.`),
    );
    expect(status).toBe(1);
  });

  test.each([
    ['900 brackets', handler('@get /a', `${'['.repeat(900)}${']'.repeat(900)}`)],
    ['brackets in a string', handler('@get /a', `'${'('.repeat(5000)}'`)],
    ['1,000 paths', handler(`@get('${paths(1000)}')`)],
    ['a comment of a million words', handler(`${'word @ '.repeat(500_000)}\n@get /a`)],
    ['a line of 20,000 tags', handler(`@get /a ${'@middleware auth '.repeat(20_000)}`)],
    ['100,000 lines of prose', handler(`@get /a\n${'more prose\n'.repeat(100_000)}`)],
    [
      'a long run of spaces',
      handler(`@get /a ${' '.repeat(1_000_000)} x\n@des a${' '.repeat(1_000_000)}b`),
    ],
  ])('%s is fine', async (_name, source) =>
    expect(await capped(source)).toMatchObject({ status: 0, stderr: '' }),
  );
});
