import type { GenerateOptions } from '../../src/index.js';
import { load, Project, type Files } from './project.js';

/** A value with each Date and bigint marked, so that JSON tells them from text. */
const ECHO = `export function echo(...values: unknown[]): string {
  return JSON.stringify(values, function (this: any, key, value) {
    if (this[key] instanceof Date) return 'Date ' + value;
    return typeof value === 'bigint' ? value + 'n' : value === undefined && Array.isArray(this) ? 'undefined' : value;
  });
}`;

/** A Hono project whose handlers may `return echo(…)`, from src/echo.ts. */
export function typedProject(files: Files) {
  return new Project({ 'src/echo.ts': ECHO, ...files }, 'hono');
}

/** Generates and serves, without a socket. `ask` gives the echoed values, or else the faults as text. */
export async function answering(project: Project, options: GenerateOptions = {}) {
  const result = await project.generate(options);
  const app = new (load('hono').Hono)();
  load(project.transpile().path('build/routes/index.js')).registerRoutes(app);
  const ask = async (target: string, body?: unknown, headers = {}) => {
    const [, method = body === undefined ? 'GET' : 'POST', path] = /^(?:([A-Z]+) )?(.*)/s.exec(
      target,
    );
    const response = await app.request(path, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: body instanceof RawJson ? body.text : JSON.stringify(body),
    });
    const answer = JSON.parse(await response.text());
    return response.ok
      ? answer
      : answer.errors.map(({ name, message }) => `${name}: ${message}`).join('; ');
  };
  return { ...result, ask };
}

/** A body that is sent as it is written. */
export class RawJson {
  constructor(readonly text: string) {}
}

/** A controller with a route `POST /0`, `POST /1` and so on for each type, which echoes its body. */
export function bodyRoutes(types: readonly string[]) {
  const routes = types.map(
    (type, index) =>
      `/** @post /${index} */\nexport function take${index}(body: ${type}) { return echo(body); }`,
  );
  return `import { echo } from '../echo.js';\n${routes.join('\n')}\n`;
}
