import { beforeAll, beforeEach } from 'vitest';
import { docroute, load, type Project, type Target } from '../support/project.js';
import { projectWithKit, serve, type Client } from '../support/serve.js';

class Role extends docroute.Tag {
  name = 'role';
  apply(draft, args) {
    draft.meta.add('roles', ...args.values);
  }
}

export const CONFIG = {
  tags: [Role],
  middleware: {
    aliases: { signedIn: './src/middleware/index.ts#auth' },
    groups: { web: ['c', 'd'] },
  },
  groups: { admin: { prefix: 'admin', middleware: 'a', name: 'admin' } },
  versions: { v1: { default: false, middleware: 'a' }, v2: { default: false } },
};
export const SIGNED_IN = { authorization: 'yes' };
export const OPTIONS = { env: 'local', services: (token: string) => ({ name: token }) };

export type Suite = ReturnType<typeof suiteFor>;

/** Generates, compiles and serves the fixture, once for all tests of the enclosing `describe`. */
export function suiteFor(target: Target) {
  const project = projectWithKit(target);
  let served: Client;
  const send = (...request: Parameters<Client>) => served(...request);
  const suite = {
    target,
    project,
    send,
    /** The action that answers a request, or else the status. */
    async actionOf(line: string, headers = {}, client = send) {
      const { status, headers: answer } = await client(line, headers);
      return answer['x-action'] ?? status;
    },

    // These are known only once the tests run, so read them from the suite inside a test.
    /** Everything that ran during this test, in order. */
    log: [] as string[],
    origin: '',
    compiled: undefined as Awaited<ReturnType<Project['tsc']>> | undefined,
  };

  beforeAll(async () => {
    project
      .install('zod', 'valibot')
      .copy('test/conformance/fixture', 'src')
      .copy(`test/conformance/typed/${target.replace(/\d/, '')}.ts`, 'src/controllers/typed.ts');
    await project.generate(CONFIG);
    suite.compiled = await project.tsc5();
    suite.log = load(project.path('build/shared.js')).log;
    served = await serve(project, OPTIONS);
    suite.origin = served.origin;
  });
  beforeEach(() => void suite.log.splice(0));
  return suite;
}
