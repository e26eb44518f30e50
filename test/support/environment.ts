import { afterAll } from 'vitest';
import { optimizeLightly } from '../../src/cli/optimizer.js';
import { removeFolders } from './folders.js';

// Tests and what they start see the same variables on a laptop as on a build server.
process.env.CI = 'true';
for (const name of ['FORCE_COLOR', 'NO_COLOR', 'APP_ENV', 'COLUMNS', 'GITHUB_ACTIONS'])
  Reflect.deleteProperty(process.env, name);

// The tests keep both cores busy, so what V8's optimizer spends is taken from them.
optimizeLightly();

afterAll(removeFolders);
