import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, doc, finished, Project } from '../support/project.js';

const route = (path: string, ...tags: string[]) =>
  `${doc(...tags)}\n/** @get ${path} */\nexport const show = () => '${path}';\n`;

describe('writing', () => {
  const make = () =>
    new Project({
      'src/controllers/a.ts': route('/a', '@file(admin/a)'),
      'src/controllers/b.ts': route('/b'),
      'src/routes/mine.ts': '// by hand',
    });

  test('unchanged files are not touched, whatever their line ends', async () => {
    const project = make();
    await project.generate();
    project.write({
      'src/routes/app.ts': project.read('src/routes/app.ts').replaceAll('\n', '\r\n'),
      'src/controllers/a.ts': route('/z', '@file(admin/a)'),
    });
    expect(await project.generate()).toMatchObject({
      written: ['src/routes/admin/a.ts'],
      removed: [],
      saved: [],
    });
  });

  test('outdated files go; hand-written and compiled ones, and other outputs, stay', async () => {
    const project = make();
    await project.generate();
    await project.generate({ out: 'src/routes/second' });
    project
      .write({ 'src/routes/app.js': project.read('src/routes/app.ts').replace(': Setup', '') })
      .remove('src/controllers/a.ts');
    expect((await project.generate()).removed).toEqual(['src/routes/admin/a.ts']);
    expect(
      ['admin', 'mine.ts', 'app.js', 'second/index.ts'].map((file) =>
        project.has(`src/routes/${file}`),
      ),
    ).toEqual([false, true, true, true]);
  });

  test('an edited file is saved before it is replaced or removed, even with no cache', async () => {
    const project = make();
    await project.generate({ cache: false });
    for (const file of ['app.ts', 'admin/a.ts'])
      fs.appendFileSync(project.path(`src/routes/${file}`), `// my ${file}\n`);
    project.remove('src/controllers/a.ts');
    const { saved } = await project.generate({ cache: false });
    expect(saved.map(({ copy }) => project.read(copy).split('\n').at(-2))).toEqual([
      '// my app.ts',
      '// my admin/a.ts',
    ]);
  });

  test('a hand-written file is replaced only with --force', async () => {
    const project = make().write({ 'src/routes/index.ts': '// my index' });
    expect((await project.attempt()).problems).toMatchObject([
      { code: 'foreign-file', file: 'src/routes/index.ts' },
    ]);
    expect(Object.keys(project.tree())).toEqual(['index.ts', 'mine.ts']);
    const { saved } = await project.generate({ force: true });
    expect(project.read(saved[0].copy)).toBe('// my index');
  });

  test('not even --force overwrites a controller', async () => {
    const project = new Project({ 'src/routes/app.ts': route('/a') });
    expect((await project.attempt({ path: 'src/routes', force: true })).ok).toBe(false);
    expect(project.tree()).toEqual({ 'app.ts': route('/a') });
  });

  test('nothing is written through a link', async () => {
    const project = make().write({ 'elsewhere/keep': '' });
    fs.symlinkSync(project.path('elsewhere'), project.path('src/routes/admin'));
    expect((await project.attempt({ force: true })).problems).toMatchObject([
      { code: 'unsafe-output' },
    ]);
    expect(project.tree('elsewhere')).toEqual({ keep: '' });
  });

  test('two files that differ only by case are an error', async () => {
    expect(
      (
        await make()
          .write({ 'src/controllers/c.ts': route('/c', '@file(App)') })
          .attempt()
      ).problems,
    ).toMatchObject([{ code: 'invalid-file' }]);
  });

  test('a write that fails changes nothing, and the next run mends it', async () => {
    const project = make();
    await project.generate();
    const before = project.tree();
    project.write({ 'src/controllers/a.ts': route('/a/{id:\\d+}', '@file(other)') });
    // A limit on the size of files stands in for a full disk.
    const script = `trap '' XFSZ; ulimit -f 2; exec "$0" "$1" route:file --no-cache`;
    const failed = await finished(
      spawn('sh', ['-c', script, process.execPath, BIN], { cwd: project.dir }),
    );
    expect(failed).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('could not be written'),
    });
    expect(project.tree()).toEqual(before);
    expect((await project.generate()).removed).toEqual(['src/routes/admin/a.ts']);
  });

  test('runs at once agree, and clear up after a killed one', async () => {
    const project = make().write({ 'src/routes/.app.ts.docroute-4194999.tmp': 'half' });
    const runs = await Promise.all([1, 2, 3].map(() => project.cli('route:file')));
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
    const clean = make();
    await clean.generate();
    expect(project.tree()).toEqual(clean.tree());
  });

  test('files with the header of version 0.1 are still recognised', async () => {
    const project = make().write({
      'src/routes/old.ts':
        '// Generated by docroute from doc comments. Edits here are overwritten.\n// Checksum: 6fcf9dfbd479\nx\n',
    });
    expect(await project.generate()).toMatchObject({ removed: ['src/routes/old.ts'], saved: [] });
  });
});
