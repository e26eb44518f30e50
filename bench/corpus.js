// The same controllers for docroute and for tsoa: ten routes each, about 4 KB a file.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REPO = fileURLToPath(new URL('..', import.meta.url));
export const WORK = join(REPO, 'bench/.work');
export const DOCROUTE = join(REPO, 'bin/docroute.js');
export const TSOA = join(REPO, 'bench/node_modules/tsoa/dist/cli.js');

export const ACTIONS = [
  ['list', 'get', ''],
  ['create', 'post', ''],
  ['search', 'get', 'search'],
  ['show', 'get', '{id}'],
  ['update', 'put', '{id}'],
  ['patch', 'patch', '{id}'],
  ['remove', 'delete', '{id}'],
  ['notes', 'get', '{id}/notes'],
  ['addNote', 'post', '{id}/notes'],
  ['history', 'get', '{id}/history'],
];

export function writeProject(name, files) {
  const dir = join(WORK, name);
  rmSync(dir, { recursive: true, force: true });
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return dir;
}

function method(index, [name, , path], tagLine, decorator, parameter) {
  const hasId = path.includes('{id}');
  return `
  /**
   * Handles ${name} for resource ${index}.
   *
   * It looks the record up and reports on what it finds.${tagLine}
   */${decorator}
  async ${name}(${hasId ? `${parameter}id: string` : ''}): Promise<Reply> {
    const key = ${hasId ? 'id' : "'all'"};
    const count = this.seen.get(key) ?? 0;
    if (count > 1000) this.seen.clear();
    return { resource: ${index}, action: '${name}', key, count };
  }
`;
}

function controller(imports, head, index, methods) {
  return `${imports}import type { Reply } from '../reply.js';

${head}
export class Resource${index}Controller {
  private readonly seen = new Map<string, number>();
${methods.join('')}}
`;
}

/** `extra` is added to the path of one route. */
export function docrouteController(index, extra = '') {
  const methods = ACTIONS.map((action, at) =>
    method(index, action, `\n   * @${action[1]} /${action[2]}${at === 2 ? extra : ''}`, '', ''),
  );
  const head = `/**\n * @file part${index % 10}\n * @group /resource${index}\n */`;
  return controller('', head, index, methods);
}

function tsoaController(index) {
  const methods = ACTIONS.map((action) =>
    method(
      index,
      action,
      '',
      `\n  @${action[1][0].toUpperCase()}${action[1].slice(1)}('${action[2]}')`,
      '@Path() ',
    ),
  );
  return controller(
    "import { Delete, Get, Patch, Path, Post, Put, Route } from 'tsoa';\n",
    `@Route('resource${index}')`,
    index,
    methods,
  );
}

export function project(name, count, source, more) {
  const controllers = Array.from({ length: count }, (_, index) => [
    `src/controllers/resource${index}.controller.ts`,
    source(index),
  ]);
  return writeProject(name, {
    'package.json': { type: 'module', dependencies: { express: '^5' } },
    'tsconfig.json': {
      compilerOptions: {
        target: 'ES2022',
        module: 'NodeNext',
        strict: true,
        experimentalDecorators: true,
        types: [],
      },
    },
    'src/reply.ts':
      'export interface Reply { resource: number; action: string; key: string; count: number }\n',
    ...Object.fromEntries(controllers),
    ...more,
  });
}

export function docrouteProject(count) {
  return project(`docroute-${count}`, count, docrouteController);
}

export const TSOA_CONFIG = {
  entryFile: 'src/reply.ts',
  controllerPathGlobs: ['src/controllers/*.ts'],
  noImplicitAdditionalProperties: 'ignore',
  spec: { outputDirectory: 'src/routes' },
  routes: { routesDir: 'src/routes', esm: true },
};

export function tsoaProject(count) {
  return project(`tsoa-${count}`, count, tsoaController, { 'tsoa.json': TSOA_CONFIG });
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
