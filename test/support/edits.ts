import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { guards, Project } from './project.js';

/** A small seeded generator (xorshift), so that a failure can be repeated. */
export function seeded(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] };
}

/** A project, and a function that makes one random edit to it and says which. Some edits break it for a step. */
export function editedProject(seed: number) {
  const { below, pick } = seeded(seed);
  const base = (guard: string) =>
    `/** @middleware ${guard} */\nexport abstract class Base {\n/** @get /base */\nbase() {} }`;
  const project = new Project({
    'src/middleware/a.ts': guards('one', 'two'),
    'src/lib/base.ts': base('one'),
    'src/controllers/kept.ts': '/** @group /kept */\nexport class Kept {\n/** @get */\nkept() {} }',
  });
  const files: string[] = [];
  let count = 0;
  let broken: string | undefined;

  const path = () => `src/controllers/${pick(['', 'admin/', 'admin/deep/'])}c${count++}.ts`;
  const controller = () => {
    const id = count++;
    const parent = pick(['', '', ' extends Base']);
    const tags = `@group /c${id}${pick(['', '', ' parent=Kept'])} @file(${pick(['a', 'b', 'x/y'])})`;
    const handler = `/** @get /aa/{thing} ${pick(['', '@middleware two', `@name n${id}`, '@env local'])} */\nshow(${pick(['', 'thing', 'req, res'])}) {}`;
    return `import { Base } from '#base';\n/** ${tags} */\nexport class C${id}${parent} {\n${handler} }`;
  };
  const toggle = (file: string, text: string) =>
    project.has(file) && below(3) === 0 ? project.remove(file) : project.write({ [file]: text });
  project.write({
    'tsconfig.json': {
      compilerOptions: { module: 'NodeNext', paths: { '#base': ['./src/lib/base.js'] } },
    },
  });

  const edits: Record<string, () => unknown> = {
    add: () => project.write({ [files[files.push(path()) - 1]]: controller() }),
    rewrite: () => project.write({ [pick(files)]: controller() }),
    move() {
      const [index, to] = [below(files.length), path()];
      fs.mkdirSync(dirname(project.path(to)), { recursive: true });
      fs.renameSync(project.path(files[index]), project.path((files[index] = to)));
    },
    remove: () => project.remove(files.splice(below(files.length), 1)[0]),
    hide() {
      const file = pick(files);
      const { atime, mtime } = fs.statSync(project.path(file));
      project.write({
        [file]: project
          .read(file)
          .replace(/@get|@put/, (verb) => (verb === '@get' ? '@put' : '@get')),
      });
      fs.utimesSync(project.path(file), atime, mtime);
    },
    ini: () =>
      toggle(
        `${pick(['src', 'src/controllers/admin'])}/route.ini`,
        pick(['middleware=one', 'middleware=two', 'env=local']),
      ),
    config: () =>
      toggle(
        'docroute.config.json',
        JSON.stringify(
          pick([{ prefix: 'v1' }, { prefix: 'v2' }, { env: 'production' }, { target: 'hono' }]),
        ),
      ),
    parent: () => project.write({ 'src/lib/base.ts': base(pick(['one', 'two'])) }),
    finder: () =>
      toggle(
        'src/controllers/finder.ts',
        `/** @BIND thing */\nexport function find(id: ${pick(['string', 'number'])}) {}`,
      ),
    middleware() {
      const [from, to] = project.has('src/middleware/a.ts') ? ['a', 'b'] : ['b', 'a'];
      fs.renameSync(
        project.path(`src/middleware/${from}.ts`),
        project.path(`src/middleware/${to}.ts`),
      );
    },
    output: () => project.has('src/routes/index.ts') && project.remove('src/routes/index.ts'),
    spoil: () =>
      project.write({
        [(broken = path())]: pick([
          '/** @get /x */ export const (',
          '/** @get /kept */ export function twin() {}',
        ]),
      }),
  };

  const edit = () => {
    if (broken) project.remove(broken);
    broken = undefined;
    const name = files.length < 2 ? 'add' : pick(Object.keys(edits));
    edits[name]();
    return name;
  };
  return { project, edit };
}

/** What a run with no cache and no earlier output gives; undefined if it fails. */
export async function cleanRun(project: Project) {
  const copy = new Project();
  for (const entry of ['src', 'tsconfig.json', 'docroute.config.json'].filter((name) =>
    project.has(name),
  )) {
    fs.cpSync(project.path(entry), copy.path(entry), {
      recursive: true,
      filter: (path) => path !== project.path('src/routes'),
    });
  }
  return (await copy.attempt({ cache: false })).ok ? copy.tree() : undefined;
}
