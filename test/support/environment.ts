import { afterAll } from 'vitest';
import { removeFolders } from './folders.js';

// Tests and what they start see the same variables on a laptop as on a build server.
process.env.CI = 'true';
for (const name of ['FORCE_COLOR', 'NO_COLOR', 'APP_ENV', 'COLUMNS', 'GITHUB_ACTIONS'])
  Reflect.deleteProperty(process.env, name);

afterAll(removeFolders);
