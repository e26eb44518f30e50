import { expect, test } from 'vitest';
import { blocksIn, page } from '../support/manual.js';
import { Project } from '../support/project.js';
import { expectAnswers, projectOf, served } from './reader.js';

const { 'docroute.config.ts': _customTag, ...files } = blocksIn('README.md');

test.each(['express5', 'hono'] as const)('a new project on %s', async (framework) => {
  const project = new Project({}, framework).install('docroute');
  expect(await project.cli('init')).toMatchObject({ status: 0, stderr: '' });
  await project.write(files).generate();
  const send = await served(project);
  await expectAnswers('README.md', send);

  const [, path, token, body] =
    /curl localhost:3000(\S+) -H 'Authorization: (.*?)'.* -d '(.*)'/.exec(page('README.md'))!;
  expect(await send(`POST ${path}`, { authorization: token }, body)).toMatchObject({
    status: 201,
    json: { text: 'Buy milk', author: 'Ada' },
  });
  expect((await send(`POST ${path}`, {}, body)).status).toBe(401);
  const { problems } = await project.attempt({ requireGuard: ['user'] });
  expect(problems).toHaveLength(1);
  expect(page('README.md')).toContain(problems[0].message);
  if (framework === 'express5')
    expect(project.read('src/routes/app.ts')).toContain(
      blocksIn('README.md', 'excerpt')['src/routes/app.ts'],
    );
});

test('the custom tag stands for the two that it names', async () => {
  const source = files['src/controllers/notes.ts'];
  const project = projectOf('README.md');
  await project.generate();
  const before = project.tree();
  const tagged = source.replace(/@post \/notes (.*) @status\(201\)/, "@creates('/notes') $1");
  expect(tagged).not.toBe(source);
  await project.write({ 'src/controllers/notes.ts': tagged }).generate();
  expect(project.tree()).toEqual(before);
});
