import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import type * as Docroute from '../../src/index.js';
import { temporaryFolder } from './folders.js';

export const REPO = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(REPO, 'bin/docroute.js');

const NATIVE_TSC = join(
  REPO,
  `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`,
);

/** Loads a module with Node's own loader, as an app would. */
export const load = createRequire(import.meta.url);

/** The built library. */
export const docroute: typeof Docroute = load(join(REPO, 'dist/index.js'));

export const TARGETS = ['express4', 'express5', 'fastify', 'koa', 'hono'] as const;
export type Target = (typeof TARGETS)[number];

export type Files = Record<string, string | Buffer | object>;

const PACKAGES: Record<Target, string[]> = {
  express4: ['express=express4', '@types/express=@types/express4'],
  express5: ['express', '@types/express'],
  fastify: ['fastify'],
  koa: ['koa', '@koa/router', '@koa/bodyparser', '@types/koa'],
  hono: ['hono', '@hono/node-server'],
};

export const STRICTEST = {
  target: 'ES2022',
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  exactOptionalPropertyTypes: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  isolatedModules: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
};

export async function finished(child: ChildProcessWithoutNullStreams) {
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const [status] = await once(child, 'close');
  return { status: status as number | null, stdout, stderr };
}

/** A real folder outside the checkout, with one framework installed and docroute not. */
export class Project {
  readonly dir: string;

  constructor(
    files: Files = {},
    readonly target: Target = 'express5',
    name = 'app',
  ) {
    this.dir = join(temporaryFolder(), name);
    const dependencies = { [target.replace(/\d/, '')]: target === 'express4' ? '^4.21.0' : '*' };
    this.write({ 'package.json': { type: 'module', dependencies }, ...files });
    this.install('@types/node', ...PACKAGES[target]);
  }

  /** Links packages from this repository, as `name` or `name=folder`. */
  install(...packages: string[]) {
    for (const [name, folder = name] of packages.map((each) => each.split('='))) {
      fs.mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
      fs.symlinkSync(
        name === 'docroute' ? REPO : join(REPO, 'node_modules', folder),
        this.path(`node_modules/${name}`),
      );
    }
    return this;
  }

  path(file: string) {
    return join(this.dir, file);
  }

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(
        this.path(file),
        typeof content === 'string' || Buffer.isBuffer(content)
          ? content
          : JSON.stringify(content, null, 2),
      );
    }
    return this;
  }

  copy(from: string, to: string) {
    fs.cpSync(join(REPO, from), this.path(to), { recursive: true });
    return this;
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  has(file: string) {
    return fs.existsSync(this.path(file));
  }

  remove(file: string) {
    fs.rmSync(this.path(file), { recursive: true });
  }

  /** Every file under a folder, with its text. */
  tree(folder = 'src/routes'): Record<string, string> {
    if (!this.has(folder)) return {};
    const names = fs.readdirSync(this.path(folder), { recursive: true, encoding: 'utf8' }).sort();
    const files = names.filter((name) => fs.statSync(this.path(`${folder}/${name}`)).isFile());
    return Object.fromEntries(files.map((name) => [name, this.read(`${folder}/${name}`)]));
  }

  start(args: string[], env: object = {}, cwd = '.') {
    return spawn(process.execPath, args, { cwd: this.path(cwd), env: { ...process.env, ...env } });
  }

  node(...args: string[]) {
    return finished(this.start(args));
  }

  cli(...args: string[]) {
    return this.node(BIN, ...args);
  }

  scan(options: Docroute.ScanOptions = {}) {
    return docroute.scan({ cwd: this.dir, ...options });
  }

  attempt(options: Docroute.GenerateOptions = {}) {
    return docroute.generate({ cwd: this.dir, ...options });
  }

  /** Generates, and expects no problem at all. */
  async generate(options: Docroute.GenerateOptions = {}) {
    const result = await this.attempt(options);
    expect(result.problems).toEqual([]);
    return result;
  }

  /** Runs TypeScript 7's tsc, under the strictest flags unless the project has its own tsconfig.json. */
  tsc(...args: string[]) {
    this.#ensureTsconfig();
    return finished(spawn(NATIVE_TSC, args, { cwd: this.dir }));
  }

  /** The same with TypeScript 5, which takes five times as long. */
  tsc5(...args: string[]) {
    this.#ensureTsconfig();
    return this.node(join(REPO, 'node_modules/typescript/bin/tsc'), ...args);
  }

  #ensureTsconfig() {
    if (!this.has('tsconfig.json')) {
      this.write({
        'tsconfig.json': {
          compilerOptions: { ...STRICTEST, rootDir: 'src', outDir: 'build' },
          include: ['src'],
        },
      });
    }
  }

  /** Fills build/ as tsc would, but quickly and without checking types. */
  transpile() {
    for (const [file, text] of Object.entries(this.tree('src'))) {
      const code = file.endsWith('.ts')
        ? transformSync(text, { loader: 'ts', target: 'node20' }).code
        : text;
      this.write({ [`build/${file.replace(/\.ts$/, '.js')}`]: code });
    }
    return this;
  }
}

/** A doc comment with one line for each argument. */
export function doc(...lines: string[]) {
  return `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}

/** A module with middleware of these names. */
export function guards(...names: string[]) {
  return names.map((name) => `export function ${name}(_req, _res, next) { next(); }\n`).join('');
}

/** Scans one controller, with some middleware at hand. Routes come as `GET /path [middleware] name`. */
export async function scanned(
  source: string | Buffer,
  options: Docroute.ScanOptions = {},
  files: Files = {},
) {
  const middleware = guards('auth', 'audit', 'admin', 'throttle', 'session');
  const project = new Project({
    'src/controllers/a.ts': source,
    'src/middleware/all.ts': middleware,
    ...files,
  });
  const result = await project.scan({ cache: false, ...options });
  const lines = result.routes.map(({ methods, path, middleware: names, name }) =>
    [methods.join('|'), path, names.length > 0 && `[${names.join(' ')}]`, name]
      .filter(Boolean)
      .join(' '),
  );
  return {
    ...result,
    project,
    lines,
    noted: result.notes.map(({ code }) => code),
    codes: result.problems.map(({ severity, code }) =>
      severity === 'error' ? code : `warning:${code}`,
    ),
  };
}
