import { installedProject } from '../shell.js';

export const [PATIENTS, VISITS] = ['src/controllers/patients.ts', 'src/controllers/visits.ts'];
export const [GUARDS, USER] = ['src/middleware/guards.ts', 'src/middleware/user.ts'];
export const [INI, APP] = ['src/controllers/route.ini', 'src/app.ts'];

/** An app in which a route has guards from three places, and code uses a guard through a barrel. */
export function clinic() {
  return installedProject({
    'package.json': { type: 'module', dependencies: { express: '5', docroute: '*' } },
    'tsconfig.json': {
      compilerOptions: { module: 'NodeNext', strict: true, noEmit: true, skipLibCheck: true },
    },
    'docroute.config.ts': `import { defineConfig } from 'docroute';

export default defineConfig({ requireGuard: ['signedIn'] });
`,
    [INI]: 'prefix = /api\nmiddleware = signedIn\n',
    [PATIENTS]: `import type { User } from '../middleware/user.js';

/** @prefix{patients} @middleware staffOnly */
export class PatientController {
  /**
   * @delete /{id} status=204
   * @middleware audit
   * @inject user
   */
  destroy(id: number, user: User) {
    console.log(\`\${user.name} removed patient \${id}\`);
  }

  /** @get /{id} @middleware audit */
  show(id: number) {
    return { id, name: 'Ada' };
  }
}
`,
    [VISITS]: `/**
 * @get /visits
 * @middleware staffOnly, {@link audit}
 * @inject user
 */
export function visits(user: object) {
  return [user];
}

import { audit } from '../middleware/guards.js';
`,
    [GUARDS]: `import type { RequestHandler } from 'express';

export const signedIn: RequestHandler = (_req, _res, next) => next();
export const staffOnly: RequestHandler = (_req, _res, next) => next();
export const audit: RequestHandler = (_req, _res, next) => next();
`,
    [USER]: `export type User = { name: string };

/** @provides user */
export function currentUser(): User {
  return { name: 'Grace' };
}
`,
    'src/barrel.ts': "export { signedIn, staffOnly } from './middleware/guards.js';\n",
    [APP]: `import express from 'express';
import { signedIn, staffOnly } from './barrel.js';

export const app = express().use('/files', signedIn, staffOnly);
`,
  });
}
