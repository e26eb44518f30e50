// Problems as an editor and a build server read them.
import { expect, onTestFinished, test, vi } from 'vitest';
import { blocksIn } from '../support/manual.js';
import { BIN, finished, Project } from '../support/project.js';

const route = (tags = '') => `/** @get /a ${tags} */\nexport function a() {}`;

test("the manual's problem matcher follows a watch", async () => {
  const tasks = JSON.parse(blocksIn('docs/recipes/other-tools.md')['.vscode/tasks.json']);
  const { pattern, background } = tasks.tasks[0].problemMatcher;
  const project = new Project({ 'src/controllers/my a.ts': route('@middleware missing') });
  const child = project.start([BIN, ...tasks.tasks[0].command.split(' ').slice(2)]);
  onTestFinished(() => void child.kill());

  // As VS Code does: a run's problems are collected from its first line, and shown at its last.
  let collected = [];
  let shown: object[] | undefined;
  const read = (line: string) => {
    const match = new RegExp(pattern.regexp).exec(line);
    const fields = ['file', 'line', 'column', 'severity', 'message'];
    if (new RegExp(background.beginsPattern).test(line)) collected = [];
    else if (new RegExp(background.endsPattern).test(line)) shown = collected;
    else if (match) collected.push(fields.map((field) => match[pattern[field]]));
  };
  for (const stream of [child.stderr, child.stdout])
    stream.on('data', (text) => String(text).split('\n').forEach(read));
  const shows = (...problems: unknown[][]) =>
    vi.waitFor(() => expect(shown).toEqual(problems), 20_000);

  await shows(['src/controllers/my a.ts', '1', '13', 'error', 'Unknown middleware "missing".']);
  project.write({ 'src/controllers/my a.ts': route('@access private') });
  await shows([
    'src/controllers/my a.ts',
    '1',
    '13',
    'warning',
    expect.stringContaining('@access'),
  ]);
  project.write({ 'src/controllers/my a.ts': route() });
  await shows();
});

test('under GitHub Actions, problems and stale files are annotations', async () => {
  const project = new Project({ 'src/controllers/a,b.ts': route('@middleware 100%') });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project.path('..') };
  const annotations = async (...args: string[]) =>
    (await finished(project.start([BIN, ...args], env))).stderr.match(/^::.*/gm);
  expect(await annotations('route:file')).toEqual([
    expect.stringMatching(
      /^::error file=app\/src\/controllers\/a%2Cb\.ts,line=1,col=13,title=docroute \(unknown-middleware\)::"100%25" is not .*%0ASeparate/,
    ),
  ]);
  project.write({ 'src/controllers/a,b.ts': route() });
  expect(await annotations('route:file', '--check')).toContainEqual(
    expect.stringContaining('::error file=app/src/routes/app.ts,title=docroute (stale)::'),
  );
  expect((await project.cli('route:file', '--check')).stderr).not.toContain('::');
});
