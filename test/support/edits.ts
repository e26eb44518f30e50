import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { guards, Project, REPO } from './project.js';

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

/** The environment variable that the custom tag and the templates of an edited project read. */
const VARIABLE = 'DOCROUTE_TEST_TIER';

const config = (options: object) => `const tier = {
  name: 'tier',
  apply(draft) {
    const tier = process.env.${VARIABLE};
    draft.meta.set('tier', tier ?? 'none');
    if (tier === 'gold') draft.middleware.add('two');
    if (tier === 'tin') draft.report('Tin is going away.', { severity: 'note' });
  },
};
module.exports = { tags: [tier], ...${JSON.stringify(options)} };
`;

const CONFIGS = [
  { prefix: 'v1' },
  { env: 'production' },
  { target: 'hono' },
  { target: 'fastify', middleware: { global: ['one'] } },
  { unknownFields: 'reject', middleware: { aliases: { two: 'one' } } },
  { groups: { staff: { folder: 'src/controllers', middleware: ['limit:9'] } } },
  { templates: 'src/templates' },
  {},
];

const HANDLER_TAGS = [
  '',
  '@middleware two',
  '@middleware limit:5',
  '@env local',
  '@tier',
  '@name show',
];

const PARAMETERS = ['', 'thing', 'req, res', 'body: Order', 'thing: Id', 'query: { id?: Id }'];

/** A project, and a function that makes one random edit to it and says which. Some edits break it for a step. */
export function editedProject(seed: number) {
  const { below, pick } = seeded(seed);
  const lines = () => '\n'.repeat(below(3));
  const base = (guard: string) =>
    `${lines()}/** @middleware ${guard} */\nexport abstract class Base {\n/** @get /base */\nbase() {} }`;
  const middleware = () =>
    `${lines()}${guards('one', 'two')}export const limit = (most) => (req, res, next) => next(${pick(['', '', 'currentRoute(req)'])});
    /** @provides user */\nexport function user(${pick(['', 'req'])}) {}`;
  const order = () => `import type { Line } from './line.js';
    export type Id = ${pick(['string', 'number', "'a' | 'b'"])};
    export interface Order { ${pick(['', '/** @minItems 1 */'])} lines: Line[]; id: Id }`;
  const line = () =>
    `${lines()}export interface Line { count${pick(['', '?'])}: ${pick(['number', 'Date'])} }`;
  const kept = () =>
    `${lines()}/** @group /${pick(['kept', 'held'])} */\nexport class Kept {\n/** @get */\nkept() {}\n/** @get /{all*} */\nrest() {} }`;
  const template = (name: string) =>
    `// <%= process.env.${VARIABLE} %>\n${fs.readFileSync(join(REPO, `templates/${name}.eta`), 'utf8')}`;
  const project = new Project({
    'docroute.config.cjs': config({}),
    'tsconfig.json': {
      compilerOptions: {
        module: 'NodeNext',
        paths: { '#base': ['./src/lib/base.js'], '#order': ['./src/lib/order.js'] },
      },
    },
    'src/middleware/a.ts': middleware(),
    'src/lib/base.ts': base('one'),
    'src/lib/order.ts': order(),
    'src/lib/line.ts': line(),
    'src/templates/index.eta': template('shared/index'),
    'src/controllers/kept.ts': kept(),
    'src/controllers/tiered.ts': '/** @get /tiered @tier */\nexport function tiered() {}',
  });
  process.env[VARIABLE] = 'tin';
  const files: string[] = [];
  let count = 0;
  let mend: (() => unknown) | undefined;

  const path = () => `src/controllers/${pick(['', 'admin/', 'admin/deep/'])}c${count++}.ts`;
  const controller = () => {
    const id = count++;
    const parent = pick(['', '', ' extends Base']);
    const tags = `@group /c${id}${pick(['', '', ' parent=Kept'])} @file(${pick(['a', 'b', 'x/y'])})`;
    const tag = pick([...HANDLER_TAGS, `@name n${id}`, '@inject(user)']);
    const parameters = tag === '@inject(user)' ? 'user' : pick(PARAMETERS);
    // A namesake of the shared type changes what that is called in other files' routes.
    const isOwn = below(4) === 0;
    return `import { Base } from '#base';
      import type { Id${isOwn ? '' : ', Order'} } from '#order';
      ${isOwn ? 'interface Order { own: boolean }' : ''}
      /** ${tags} ${pick(['', '', '@where(nothing=a)'])} */
      export class C${id}${parent} {
        /** @post /aa/{thing} ${tag} */
        show(${parameters}) {}
      }`;
  };
  const toggle = (file: string, text: string) =>
    project.has(file) && below(3) === 0 ? project.remove(file) : project.write({ [file]: text });
  const middlewareFile = () =>
    `src/middleware/${project.has('src/middleware/a.ts') ? 'a' : 'b'}.ts`;

  const edits: Record<string, () => unknown> = {
    add: () => project.write({ [files[files.push(path()) - 1]]: controller() }),
    addMore: () => edits.add(),
    rewrite: () => project.write({ [pick(files)]: controller() }),
    shift() {
      const file = pick(files);
      project.write({ [file]: `\n${project.read(file)}` });
    },
    move() {
      const [index, to] = [below(files.length), path()];
      fs.mkdirSync(dirname(project.path(to)), { recursive: true });
      fs.renameSync(project.path(files[index]), project.path((files[index] = to)));
    },
    remove: () => project.remove(files.splice(below(files.length), 1)[0]),
    hide() {
      const file = pick(files);
      const { atime, mtime } = fs.statSync(project.path(file));
      const swap = (verb: string) => (verb === '@post' ? '@put ' : '@post');
      project.write({ [file]: project.read(file).replace(/@post|@put /, swap) });
      fs.utimesSync(project.path(file), atime, mtime);
    },
    ini: () =>
      toggle(
        `${pick(['src', 'src/controllers/admin'])}/route.ini`,
        pick(['middleware=one', 'middleware=limit:2', 'env=local', 'tier=']),
      ),
    config: () => project.write({ 'docroute.config.cjs': lines() + config(pick(CONFIGS)) }),
    template: () => toggle('src/templates/express/routes.eta', template('express/routes')),
    environment() {
      process.env[VARIABLE] = pick(['gold', 'tin', 'iron']);
      // A watch has to hear of something, but no file's meaning changes.
      project.write({ 'src/controllers/kept.ts': project.read('src/controllers/kept.ts') });
    },
    parent: () => project.write({ 'src/lib/base.ts': base(pick(['one', 'two', 'limit:3'])) }),
    group: () => project.write({ 'src/controllers/kept.ts': kept() }),
    type: () => project.write({ 'src/lib/order.ts': order() }),
    innerType: () => project.write({ 'src/lib/line.ts': line() }),
    finder: () =>
      toggle(
        'src/controllers/finder.ts',
        `/** @BIND thing */\nexport function find(id: ${pick(['string', 'number'])}) {}`,
      ),
    // Its routes meet those of one other file, of many, or of none.
    rival: () =>
      toggle(
        'src/controllers/rival.ts',
        `/** @file(${pick(['a', 'b', 'z'])}) */\n\n/** ${pick([
          `@post /c${/@group \/c(\d+)/.exec(project.read(pick(files)))[1]}/aa/first`,
          '@post /{any}/aa/first @priority 1',
          '@post /{any}/{part}/{thing} @middleware limit:5',
          '@fallback',
          '@get /alone',
        ])} */\nexport function rival() {}`,
      ),
    middleware: () => project.write({ [middlewareFile()]: middleware() }),
    moveMiddleware() {
      const from = middlewareFile();
      const to = from.replace(/[ab](?=\.ts)/, (name) => (name === 'a' ? 'b' : 'a'));
      fs.renameSync(project.path(from), project.path(to));
    },
    output: () => project.has('src/routes/index.ts') && project.remove('src/routes/index.ts'),
    nothing: () => undefined,
    spoil() {
      const file = pick([path(), path(), 'src/lib/base.ts', middlewareFile()]);
      const before = project.has(file) && project.read(file);
      mend = () => (before ? project.write({ [file]: before }) : project.remove(file));
      project.write({
        [file]: pick([
          '/** @get /x */ export const (',
          '/** @get /x @get /x */ export function twin() {}',
        ]),
      });
    },
  };

  const edit = () => {
    mend?.();
    mend = undefined;
    const name = files.length < 3 ? 'add' : pick(Object.keys(edits));
    edits[name]();
    return name;
  };
  return { project, edit };
}

/** What a run with no cache and no earlier output gives. `tree` is undefined if it fails. */
export async function cleanRun(project: Project) {
  const copy = new Project();
  for (const entry of ['src', 'tsconfig.json', 'docroute.config.cjs']) {
    fs.cpSync(project.path(entry), copy.path(entry), {
      recursive: true,
      filter: (path) => path !== project.path('src/routes'),
    });
  }
  const result = await copy.attempt({ cache: false });
  return { result, tree: result.ok ? copy.tree() : undefined };
}
