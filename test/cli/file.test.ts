import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { make } from './users-project.js';

describe('route:file', () => {
  test('writes, then has nothing to do, and --check notices a change', async () => {
    const project = make();
    expect(await project.cli('route:file', '--check')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('src/routes/app.ts'),
    });
    expect(project.has('src/routes')).toBe(false);
    expect(
      (await project.cli('route:file', '--path', 'src/controllers', '--env', 'local')).stdout,
    ).toMatch(
      /wrote src\/routes\/app\.ts\n.*5 routes in 1 file under src\/routes \(2 sources, 0 from the cache, \d+ ms\)/s,
    );
    expect((await project.cli('route:file', '--env', 'local')).stdout).toMatch(
      /^5 routes in 1 file under src\/routes, up to date \(2 sources, 2 from the cache/,
    );
    expect((await project.cli('route:file', '--env', 'local', '--check')).status).toBe(0);
    expect((await project.cli('route:file', '--env', 'production', '--check')).status).toBe(1);
    expect((await project.cli('route:file', '--no-cache')).stdout).toContain('0 from the cache');
  });

  test('reports every problem with its place, its line and a fix, and writes nothing', async () => {
    const project = make({
      'src/controllers/a.ts': '/**\n * @get /a\n * @middleware auht\n */\nexport function a() {}',
      'src/controllers/b.ts': '/** @get /b */\nexport const b = (;',
    });
    expect(await project.cli('route:file')).toEqual({
      status: 1,
      stdout: '',
      stderr: `src/controllers/a.ts:3:4 error: Unknown middleware "auht".
  3 |  * @middleware auht
    |                ^^^^
  Did you mean "auth"?

src/controllers/b.ts:2:19 error: Syntax error: Unexpected token.
  2 | export const b = (;
    |                   ^
  Fix the syntax error.

2 errors. Nothing was written.
`,
    });
    expect(project.has('src/routes')).toBe(false);
  });

  test('--strict fails on a warning', async () => {
    const project = make({ 'src/controllers/a.ts': '/* @get /a */\nexport function a() {}' });
    expect((await project.cli('route:file', '--strict')).status).toBe(1);
    expect(project.has('src/routes')).toBe(false);
    for (const _run of [1, 2])
      expect(await project.cli('route:file')).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('warning'),
      });
  });

  test('a project with only @route comments needs no edits', async () => {
    const source = `const asyncHandler = require('express-async-handler');
/**
 * @desc    Get all goals
 * @route   GET /api/goals
 * @access  Public
 */
const getGoals = asyncHandler(async (req, res) => {});
/** @route DELETE /api/goals/:id */
const deleteGoal = async (req, res, next) => {};
module.exports = { getGoals, deleteGoal };`;
    const project = new Project(
      {
        'package.json': { dependencies: { express: '^4.18.2' } },
        'controllers/goalController.js': source,
      },
      'express4',
    );
    expect(await project.cli('route:file', '--path', 'controllers', '--strict')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(project.read('routes/app.js')).toContain(
      "  // Get all goals\n  goalRoutes.get('/api/goals', methodOf(goalController, 'getGoals'));\n  goalRoutes.delete('/api/goals/:id', methodOf(goalController, 'deleteGoal'));",
    );
  });
});
