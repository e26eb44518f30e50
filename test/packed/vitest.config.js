import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The install from git takes one worker about as long as all else takes the other, so it starts first. */
class GitFirst extends BaseSequencer {
  async sort(files) {
    const isGit = ({ moduleId }) => Number(moduleId.endsWith('git-url.test.ts'));
    return (await super.sort(files)).sort((a, b) => isGit(b) - isGit(a));
  }
}

export default defineConfig({
  test: {
    include: ['test/packed/**/*.test.ts'],
    globalSetup: ['test/packed/support/install.ts'],
    setupFiles: ['test/support/environment.ts'],
    testTimeout: 300_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    sequence: { sequencer: GitFirst },
  },
});
