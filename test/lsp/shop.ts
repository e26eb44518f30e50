import { doc, guards } from '../support/project.js';

export const [CONFIG, INI] = ['docroute.config.ts', 'src/controllers/admin/route.ini'];
export const [ORDERS, STAFF] = ['src/controllers/orders.ts', 'src/controllers/admin/staff.ts'];
export const [GUARDS, USER] = ['src/middleware/guards.ts', 'src/middleware/user.ts'];

/** A project with each kind of name: guards, an alias, a group, a token, an enum and custom tags. */
export const SHOP = {
  [CONFIG]: `import { Tag } from 'docroute';

class Also extends Tag {
  name = 'also';
  help = { description: 'Adds more guards.', example: '@also audit', values: 'middleware' };
  apply(draft, args) { draft.middleware.add(...args.values); }
}
class Logged extends Tag {
  name = 'logged';
  apply(draft) { draft.middleware.add('log'); }
}

export default {
  tags: [Also, Logged],
  requireGuard: ['auth', 'user'],
  middleware: {
    global: 'trace',
    aliases: { 'signed-in': './src/middleware/guards.ts#auth' },
    groups: { web: 'signed-in, audit' },
  },
};
`,
  [GUARDS]: `${guards('auth', 'audit', 'trace', 'log')}export const allow = (role) => (_req, _res, next) => next();\n`,
  [USER]: `${doc('@provides user', '@fromHeader(token)')}export function currentUser(token: string) { return { token }; }\n`,
  'src/roles.ts': 'export enum Role { Admin, Clerk }\n',
  'src/app.ts': "import { audit } from './middleware/guards.js';\nconsole.log(audit);\n",
  [INI]: 'prefix = /admin\nmiddleware = web, user ; auth is in web\n',
  [STAFF]: `${doc('@get /staff', '@logged')}export function staff() {}\n`,
  [ORDERS]: `import { Role } from '../roles.js';

/** @prefix /orders @middleware auth */
export class Orders {
  /**
   * Needs auth, as all do.
   * @get /{id}
   * @middleware allow(Role.Admin),
   *   this.owns - and not auth again
   * @inject(user)
   */
  show(id: number, user: object) {}

  /** @post('/', middleware='audit, auth') @inject(buyer='user') @also log */
  store(buyer: object) {}

  owns(_req, _res, next) { next(); }
}
`,
};
