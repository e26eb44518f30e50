// Does with a page of the manual what a reader would: saves its files, serves them and sends its requests.
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { blocksIn, fencesIn } from '../support/manual.js';
import { load, Project, REPO, type Files } from '../support/project.js';
import { APPS, listen, serverOf, type Client } from '../support/serve.js';

export type Framework = 'express5' | 'hono';

/** The middleware that examples name without showing it. */
const GUARDS = {
  'src/middleware/auth.ts': blocksIn('docs/guide/middleware.md')['src/middleware/auth.ts'],
  'src/middleware/audit.ts':
    'export const audit = (_req: unknown, _res: unknown, next: () => void) => next();',
};

/** On Hono, the blocks marked `hono` take the place of those marked `file`. */
export function projectOf(name: string, framework: Framework = 'express5', more: Files = {}) {
  const files =
    framework === 'hono'
      ? { ...blocksIn(name), ...blocksIn(name, 'hono') }
      : { ...GUARDS, ...blocksIn(name) };
  return new Project({ ...files, ...more }, framework).install('docroute');
}

/** Serves the page's src/app.ts, or else an app like the one that `init` writes. */
export async function served(project: Project, build = 'build') {
  if (build === 'build') project.transpile();
  let app = project.has(`${build}/app.js`) && load(project.path(`${build}/app.js`)).app;
  if (!app) {
    app = APPS[project.target]();
    load(project.path(`${build}/routes/index.js`)).registerRoutes(app, { errors: 'problem' });
  }
  return listen(await serverOf(project.target, app));
}

function headersIn(lines: string[]): Record<string, string> {
  return Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2)));
}

/**
 * Sends the requests of a page's `http` blocks in turn, and keeps a cookie as a browser would. After
 * each comes `→ status body`, and then headers. A JSON body that ends in `, …}` may have more fields.
 */
export async function expectAnswers(name: string, send: Client) {
  let cookie = '';
  for (const exchange of fencesIn(name, 'http').flatMap((text) => text.trim().split('\n\n'))) {
    const [[line, ...request], [outcome, ...headers]] = exchange
      .split('\n→ ')
      .map((part) => part.split('\n'));
    const body = request.at(-1)?.startsWith('{') ? request.pop() : undefined;
    const answer = await send(line, { cookie, ...headersIn(request) }, body);
    cookie = answer.headers['set-cookie']?.[0].split(';')[0] ?? cookie;

    const [status, content] = outcome.split(/ (.*)/);
    expect(answer.status, exchange).toBe(Number(status));
    if (content?.endsWith(', …}'))
      expect(answer.json, exchange).toMatchObject(JSON.parse(content.replace(', …}', '}')));
    else if (/^[[{]/.test(content)) expect(answer.json, exchange).toEqual(JSON.parse(content));
    else if (content) expect(answer.text.trim(), exchange).toBe(content);
    for (const [header, value] of Object.entries(headersIn(headers)))
      expect(String(answer.headers[header.toLowerCase()]), exchange).toContain(value);
  }
}

const NATIVE = load.resolve('typescript/package.json', {
  paths: [join(REPO, 'scripts/native-typescript')],
});

/** The native compiler, which checks all of the manual in the time that the other takes for a page. */
export const TSC = join(dirname(NATIVE), 'bin/tsc');

/** Checks the src folders of some projects in one run of the compiler. */
export async function expectToCompile(...projects: Project[]) {
  const checker = new Project({
    'tsconfig.json': {
      compilerOptions: { module: 'NodeNext', types: ['node'], strict: true, skipLibCheck: true },
      include: projects.map((project) => project.path('src')),
    },
  });
  expect(await checker.node(TSC, '--noEmit')).toMatchObject({ stdout: '', status: 0 });
}

export function formOf(fields: Record<string, string | File>) {
  const form = new FormData();
  for (const entry of Object.entries(fields)) form.append(...entry);
  return form;
}
