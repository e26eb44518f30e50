import { expect, test } from 'vitest';
import { blocksIn, page } from '../support/manual.js';
import { Project } from '../support/project.js';
import { expectAnswers, served } from './reader.js';

test.each(['express5', 'hono'] as const)('a new project on %s', async (framework) => {
  const project = new Project({}, framework).install('docroute');
  expect(await project.cli('init')).toMatchObject({ status: 0, stderr: '' });
  await project.write(blocksIn('README.md')).generate();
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
    expect(project.read('src/routes/app.ts').replace(/^ {2}/gm, '')).toContain(
      blocksIn('README.md', 'excerpt')['src/routes/app.ts'],
    );
});
