import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { Project, type Files } from './project.js';

export const GUARD =
  'export function auth(_req: unknown, res: { sendStatus(code: number): unknown }) { res.sendStatus(401); }\n';
export const GUARDED = `${GUARD}/** @middleware auth */\nexport abstract class Guarded {}\n`;

/** What a build from before the guard was added looks like. */
export const STALE = 'export class Guarded {}\n';

/** A controller with one route, and no guard but its parent's. */
export function child(imports: string, parent = 'Guarded') {
  return `${imports}\nexport class Cats extends ${parent} {\n  /** @get /cats */\n  list() { return []; }\n}\n`;
}

export function tsconfig(compilerOptions: object, more: object = { include: ['src'] }) {
  return { compilerOptions: { module: 'NodeNext', ...compilerOptions }, ...more };
}

/** A repository whose app is in apps/api. */
export class Workspace extends Project {
  constructor(files: Files, range: string | null = '*') {
    super({}, 'express5', 'apps/api');
    const dependencies = { express: '*', ...(range !== null && { '@shop/base': range }) };
    this.add({
      'package.json': { private: true, workspaces: ['apps/*', 'packages/*'] },
      'apps/api/package.json': { name: 'api', type: 'module', dependencies },
      ...files,
    });
  }

  /** Writes files by their paths from the repository's root. */
  add(files: Files) {
    const entries = Object.entries(files).map(([file, text]) => [`../../${file}`, text]);
    return this.write(Object.fromEntries(entries));
  }

  /** Links a package at the root as npm and Yarn do, or under `holder` as pnpm does. */
  link(name: string, folder: string, holder = '.') {
    const path = this.path(`../../${holder}/node_modules/${name}`);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.symlinkSync(this.path(`../../${folder}`), path);
    return this;
  }

  /** The routes as `/path guard`, or the codes of the problems. */
  async outcome() {
    const { routes, problems } = await this.scan({ cache: false });
    return problems.length > 0
      ? problems.map(({ severity, code }) => `${severity} ${code}`)
      : routes.map(({ path, middleware }) => [path, ...middleware].join(' '));
  }
}
