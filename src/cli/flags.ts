import type { Options } from 'yargs';
import type { GenerateOptions } from '../config/options.js';
import { TARGET_CHOICES } from '../model/frameworks/index.js';
import { series } from '../text/words.js';

/* The flags that commands share, and the options that they come to. */

export const text = (describe: string, more: Options = {}): Options => ({
  type: 'string',
  requiresArg: true,
  describe,
  ...more,
});
export const flag = (describe: string): Options => ({ type: 'boolean', describe });

export const SHARED = {
  path: text('Folder, file or glob; repeatable', {
    array: true,
    defaultDescription: 'src/controllers',
  }),
  env: text('Keep only the routes of these environments: local,develop'),
  out: text('Folder for the route files', { defaultDescription: 'src/routes' }),
  target: text(series(TARGET_CHOICES, 'or'), {
    defaultDescription: 'from package.json',
  }),
  lang: text('Language of the route files', { choices: ['ts', 'js'] }),
  module: text('Module format of the route files', { choices: ['esm', 'cjs'] }),
  'import-extension': text('How their imports end', { choices: ['js', 'ts', 'none'] }),
  config: text('Config file', { defaultDescription: 'docroute.config.*' }),
  strict: flag('Fail on warnings too'),
  cache: flag('Reuse unchanged files; --no-cache reads them all'),
};

export const WRITING = {
  force: flag('Overwrite files that docroute did not generate, keeping a copy'),
  poll: {
    type: 'string',
    describe: 'Watch by polling, every 200 ms or as given, for containers and network drives',
  },
} satisfies Record<string, Options>;

export type Flags = Record<string, unknown>;

/** A repeated flag gives a list. `--path` and `--env` keep it; for the others the last one wins. */
export function last<T>(value: unknown): T {
  return [value].flat().at(-1) as T;
}

export function toOptions(flags: Flags): GenerateOptions {
  const names = [
    'out',
    'target',
    'lang',
    'module',
    'importExtension',
    'config',
    'strict',
    'cache',
    'check',
    'force',
  ];
  const poll = last<string | false | undefined>(flags.poll);
  return {
    ...Object.fromEntries(names.map((name) => [name, last(flags[name])])),
    path: flags.path as string[] | undefined,
    env: flags.env as string | undefined,
    // What is not a number is passed on as it is, to be refused by name.
    poll: (typeof poll === 'string' ? poll === '' || Number(poll) || poll : poll) as
      boolean | number | undefined,
  };
}
