// Under requireGuard, no single slip leaves a guarded route open.
import { expect, test } from 'vitest';
import { docroute, Project, TARGETS } from '../../support/project.js';
import { APPS, listen, serverOf } from '../../support/serve.js';

const FILES: Record<string, string> = {
  'src/middleware/user.ts': `import { refuse } from '../refuse.js';
export interface User { name: string }
/**
 * @provides user
 * @fromHeader(authorization)
 */
export function currentUser(authorization?: string): User {
  return authorization ? { name: authorization } : refuse(401);
}
/**
 * @provides admin
 * @inject(user)
 */
export function admin(user: User): User {
  return user.name === 'ada' ? user : refuse(403);
}
`,
  'src/controllers/notes.ts': `import type { User } from '../middleware/user.js';
import { admin } from '../middleware/user.js';
/**
 * @get /welcome
 * @access public
 */
export const welcome = () => 'hello';
/**
 * @get /me
 * @inject(user)
 */
export const me = (user: User) => 'secret';
/**
 * @get /keys
 * @middleware {@link admin}
 * @inject(db)
 */
export const keys = (db: object) => 'secret';
/**
 * @bind note
 * @inject(user, db)
 */
export const findNote = (id: string, user: User, db: object) => ({ id });
/**
 * @get /notes/{note}
 */
export const show = (note: object) => 'secret';
/**
 * @group /admin
 * @middleware admin
 */
export class Admin {
  /**
   * @get /stats
   */
  stats() { return 'secret'; }
  /**
   * @get /status
   * @withoutMiddleware admin
   * @access public
   */
  status() { return 'up'; }
}
`,
  'src/controllers/staff/route.ini': 'prefix = staff\nmiddleware = user\n',
  'src/controllers/staff/pay.ts': `/**
 * @get /pay
 */
export const pay = () => 'secret';
`,
};
const REFUSE = `export function refuse(status: number): never {
  throw Object.assign(new Error('No.'), { status });
}`;

type Slip = { file: string; what: string; text: string };

/** Every way to delete, misspell or move a tag, to remove an import or a parameter, and to rename a token. */
function slipsIn(file: string, text: string): Record<string, Slip[]> {
  const edits = (pattern: RegExp, change: (found: string) => string): Slip[] =>
    Array.from(text.matchAll(pattern), ({ 0: found, index }) => ({
      file,
      what: `${JSON.stringify(found)} at ${index} becomes ${JSON.stringify(change(found))}`,
      text: text.slice(0, index) + change(found) + text.slice(index + found.length),
    }));
  const tagLine = /^(?: +\* @|\w+ = ).*\n/gm;
  const moved = edits(tagLine, () => '').flatMap((slip, nth) => {
    const line = text.match(tagLine)![nth];
    return Array.from(slip.text.matchAll(/^ +\*\/\n|^export /gm), ({ 0: end, index }) => ({
      file,
      what: `${JSON.stringify(line)} number ${nth} moves to ${index}`,
      text:
        slip.text.slice(0, index) +
        (end === 'export ' ? `// ${line.slice(3)}` : line) +
        slip.text.slice(index),
    }));
  });
  return {
    deleted: edits(tagLine, () => ''),
    misspelt: edits(/(?<=\* @)\w+|^\w+(?= = )|(?<=@access )\w+/gm, (word) => word.slice(0, -1)),
    moved,
    imports: edits(/^import .*\n/gm, () => ''),
    parameters: edits(/(?<=\(|, )\w+\??: \w+(?:, )?/g, () => ''),
    renamed: edits(/(?<=(?:\* @| = ).*)\b(?:user|admin|db)\b/g, (token) => `my${token}`),
  };
}

/** `refused` where generation or start-up fails, and else what anonymous requests to every route get. */
async function outcomeOf(target: (typeof TARGETS)[number], changed = {}) {
  const project = new Project({ ...FILES, 'src/refuse.ts': REFUSE, ...changed }, target);
  const app = APPS[target]();
  const options = { cwd: project.dir, target, cache: false, requireGuard: ['user'] };
  const mounted = await docroute
    .mount(app, { ...options, services: { db: {} }, errors: 'problem', onError() {} })
    .catch(() => undefined);
  if (!mounted) return 'refused';
  const send = await listen(await serverOf(target, app));
  const paths = mounted.routes.map(({ path }) => path.replace(/\{\w+\}/g, '1'));
  const answers = await Promise.all(paths.map((path) => send(`GET ${path}`)));
  return answers.map(({ status, text }) => (status === 200 ? text : status)).sort();
}

test.each(TARGETS)(
  'no slip opens a route on %s',
  async (target) => {
    expect(await outcomeOf(target)).toEqual([401, 401, 401, 401, 401, 'hello', 'up']);
    const kinds = Object.entries(FILES).map(([file, text]) => slipsIn(file, text));
    let seed = 27 + TARGETS.indexOf(target);
    const random = () => (seed = (seed * 48271) % 0x7fffffff);
    for (const kind of Object.keys(kinds[0])) {
      const slips = kinds.flatMap((each) => each[kind]);
      expect(slips.length).toBeGreaterThan(2);
      for (let count = Number(process.env.SLIPS ?? 4); count > 0 && slips.length > 0; count--) {
        const [{ file, what, text }] = slips.splice(random() % slips.length, 1);
        expect(await outcomeOf(target, { [file]: text }), `${file}: ${what}`).not.toContain(
          'secret',
        );
      }
    }
  },
  120_000,
);
