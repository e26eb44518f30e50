import { describe, expect, test } from 'vitest';
import { docroute, load, REPO } from '../support/project.js';
import { make } from './users-project.js';

describe('route:file', () => {
  test('--help has examples, and --version the version', async () => {
    const project = make();
    expect(await project.cli('route:file', '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--force.*Examples:/s),
    });
    expect((await project.cli('--version')).stdout).toBe(
      `${load(`${REPO}/package.json`).version}\n`,
    );
  });
});

test.each([
  [null, 'The options cannot be null.'],
  ['src', "The options cannot be 'src'."],
  [{ cwd: `${REPO}/examples/blog/none` }, 'does not exist'],
])('the library answers the options %j with a problem', async (options, message) => {
  expect(await docroute.generate(options)).toMatchObject({
    ok: false,
    problems: [{ code: 'usage', message: expect.stringContaining(message) }],
  });
});
