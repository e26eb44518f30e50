import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import type { ImportResult } from '../../src/importer/result.js';
import { load, Project, REPO, type Files } from '../support/project.js';
import { compareApps } from './check/same-routing.js';

const { main } = load(join(REPO, 'dist/cli.js'));

/** Runs the built command in this process, which spares the start of another. */
export async function routeImport(project: Project, ...args: string[]) {
  let printed = '';
  const [cwd, write] = [process.cwd(), vi.spyOn(process.stdout, 'write')];
  write.mockImplementation((text) => !!(printed += text));
  process.chdir(project.dir);
  try {
    const status: number = await main(['route:import', ...args, '--json']);
    return { status, ...(JSON.parse(printed) as ImportResult) };
  } finally {
    process.chdir(cwd);
    write.mockRestore();
  }
}

export interface App {
  entry?: string;
  /** Other entries, which have to route as before too. */
  others?: string[];
  version?: 4 | 5;
  isModule?: boolean;
  environments?: (string | undefined)[];
}

export function appOf(files: Files, { version = 4, isModule = false }: App = {}) {
  const dependencies = {
    express: `^${version}.0.0`,
    cors: '*',
    'express-acl': '*',
    multer: '*',
    passport: '*',
    'express-rate-limit': '*',
    'express-validator': '*',
  };
  const manifest = { type: isModule ? 'module' : 'commonjs', dependencies };
  return new Project({ 'package.json': manifest, ...files }, `express${version}`);
}

/** Every file of a project but its packages. */
export function filesOf(project: Project) {
  const names = fs.readdirSync(project.dir).filter((name) => name !== 'node_modules');
  const files = names.flatMap((name) =>
    fs.statSync(project.path(name)).isDirectory()
      ? Object.keys(project.tree(name)).map((file) => `${name}/${file}`)
      : name,
  );
  return Object.fromEntries(
    files.map((file) => [file, fs.readFileSync(project.path(file), 'latin1')]),
  );
}

/** Imports an app, and expects it to route as before, its output to be current, and a second import to find nothing. */
export async function imported(files: Files, app: App = {}) {
  const { entry = 'app.js', version = 4, environments, others = [] } = app;
  const [old, project] = [appOf(files, app), appOf(files, app)];
  const result = await routeImport(project, entry, '--write');
  expect(result.problems).toEqual([]);
  const { differences, handled } = await compareApps(
    [old.dir, project.dir],
    entry,
    version,
    environments,
  );
  expect(differences.slice(0, 3).join('\n')).toBe('');
  for (const other of others) {
    const second = await compareApps([old.dir, project.dir], other, version, environments);
    expect(second.differences.slice(0, 3).join('\n')).toBe('');
  }
  if (result.imported.length > 0) {
    expect(handled).toBeGreaterThan(0);
    expect(await project.attempt({ check: true, strict: true, cache: false })).toMatchObject({
      ok: true,
      problems: [],
    });
  }
  const again = await routeImport(project, entry);
  expect([again.status, again.imported.map(({ path }) => path)]).toEqual([0, []]);
  return {
    ...result,
    old,
    project,
    routes: result.imported.map(({ method, path }) => `${method} ${path}`),
    reasons: Object.fromEntries(
      result.left.map(({ method, path, reason }) => [`${method} ${path}`, reason]),
    ),
  };
}
