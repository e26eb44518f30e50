import { expect, test } from 'vitest';
import { scanned } from '../../support/project.js';

const scan = (tags: string) =>
  scanned(
    `/** @get /a ${tags} */ export function a(req, res) {}`,
    {},
    { 'src/middleware/log.ts': 'export class Log { terminate(req, res) {} }' },
  );

test('middleware with only a terminate is listed, but takes no arguments and guards nothing', async () => {
  expect(await scan('@middleware Log')).toMatchObject({ lines: ['GET /a [Log]'], codes: [] });
  expect((await scan('@middleware Log:all')).problems[0].message).toMatch(/only a terminate/);
  expect((await scan('@middleware Log @access Private')).codes).toEqual([
    'warning:unguarded-route',
  ]);
});
