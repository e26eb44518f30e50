import { defineConfig } from 'vitest/config';

/** These tests replace nothing global, so their files share processes, in which the build is loaded once. */
const SHARING = 'test/{cache,cli,config,scanner,symbols,table,tags,types}/**/*.test.ts';

export default defineConfig({
  test: {
    exclude: ['test/packed/**', '**/node_modules/**'],
    setupFiles: ['test/support/environment.ts'],
    // Node would read these certificates at each of the many starts, and no test here needs them.
    env: { NODE_EXTRA_CA_CERTS: '' },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'shared', include: [SHARING], isolate: false } },
      {
        extends: true,
        test: {
          name: 'apart',
          include: ['test/**/*.test.ts', 'examples/*/test/*.test.ts'],
          exclude: [SHARING],
        },
      },
    ],
  },
});
