import yargs, { type Argv } from 'yargs';
import { adviceOf, messageOf } from '../base/errors.js';
import { FRAMEWORK_NAMES } from '../model/frameworks/index.js';
import { version } from '../run/version.js';
import { suggest } from '../text/suggest.js';
import { routeFile } from './commands/file.js';
import type { ListFlags } from './commands/list.js';
import { flag, last, SHARED, text, toOptions, WRITING, type Flags } from './flags.js';
import { printProblems } from './terminal.js';

const COMMANDS = [
  'init',
  'route:file',
  'route:watch',
  'route:list',
  'route:match',
  'route:openapi',
  'route:import',
  'lsp',
];

class UsageError extends Error {}

async function watch(flags: Flags): Promise<number> {
  if (flags.check) throw new UsageError('--check and --watch cannot be used together.');
  return (await import('./commands/watch.js')).routeWatch(toOptions(flags));
}

type Command = (flags: Flags) => Promise<number>;

/** A handler only chooses what to run, so that yargs never sees a command's own errors. */
function commands(cli: Argv, choose: (run: () => Promise<number>) => void): Argv {
  const run = (command: Command) => (flags: Flags) => choose(() => command(flags));
  return cli
    .command(
      'init',
      'Set a new or an existing project up',
      (command) =>
        command
          .options({
            target: text('The framework', {
              choices: FRAMEWORK_NAMES,
              defaultDescription: 'from package.json',
            }),
            lang: text('Language of the first files', { choices: ['ts', 'js'] }),
          })
          .example('$0 init --target hono', ''),
      run(async (flags) =>
        (await import('./commands/init.js')).init({
          target: last(flags.target),
          lang: last(flags.lang),
        }),
      ),
    )
    .command(
      'route:file',
      'Write the route files',
      (command) =>
        command
          .options({
            ...SHARED,
            watch: flag('Keep them current'),
            check: flag('Write nothing, and fail if they are out of date'),
            ...WRITING,
          })
          .example('$0 route:file --path src/controllers --env local', '')
          .example('$0 route:file --watch', '')
          .example('$0 route:file --check --strict', ''),
      run((flags) => (flags.watch ? watch(flags) : routeFile(toOptions(flags)))),
    )
    .command(
      'route:watch',
      'Write the route files and keep them current',
      (command) =>
        command.options({ ...SHARED, ...WRITING }).example('$0 route:watch --env local', ''),
      run(watch),
    )
    .command(
      'route:list',
      'Print the routes in match order',
      (command) =>
        command
          .options({
            json: flag('Print JSON'),
            method: text('Only routes that answer this method'),
            name: text('Only routes whose name holds this'),
            uri: text('Only routes whose path holds this'),
            middleware: text('Only routes with this middleware'),
            'without-middleware': text('Only routes without it; repeat it to allow other guards', {
              array: true,
            }),
            ...SHARED,
          })
          .example('$0 route:list --method POST --middleware auth', '')
          .example('$0 route:list --without-middleware auth', ''),
      run(async (flags) => {
        const filters = Object.fromEntries(
          ['json', 'method', 'name', 'uri', 'middleware'].map((name) => [name, last(flags[name])]),
        );
        const withoutMiddleware = flags.withoutMiddleware as ListFlags['withoutMiddleware'];
        return (await import('./commands/list.js')).routeList(toOptions(flags), {
          ...filters,
          withoutMiddleware,
        });
      }),
    )
    .command(
      'route:match <method> [url]',
      'Show which route answers a request, and why others do not',
      (command) =>
        command
          .positional('method', {
            type: 'string',
            describe: 'HTTP method; GET if only a URL is given',
          })
          .positional('url', { type: 'string', describe: 'A path, or a full URL' })
          .options({ json: flag('Print JSON'), ...SHARED })
          .example('$0 route:match GET /users/7', '')
          .example('$0 route:match POST https://acme.example.com/orders', ''),
      run(async (flags) =>
        (await import('./commands/match.js')).routeMatch(
          toOptions(flags),
          String(flags.method),
          flags.url as string | undefined,
          flags.json === true,
        ),
      ),
    )
    .command(
      'route:import [entry]',
      'Turn the hand-written routers of an Express app into tags',
      (command) =>
        command
          .positional('entry', { type: 'string', describe: 'The file that calls express()' })
          .options({
            write: flag('Make the changes, keeping a copy of each file'),
            trust: text('Middleware that may see another req.path; repeatable'),
            json: flag('Print JSON'),
            ...Object.fromEntries(
              Object.entries(SHARED).filter(([name]) => !/^(?:env|strict|cache)$/.test(name)),
            ),
          })
          .example('$0 route:import src/app.js', '')
          .example('$0 route:import src/app.js --write', ''),
      run(async (flags) =>
        (await import('./commands/import.js')).routeImport(
          {
            ...toOptions(flags),
            entry: flags.entry as string | undefined,
            write: last(flags.write),
            trust: [flags.trust ?? []].flat().map(String),
          },
          last(flags.json) === true,
        ),
      ),
    )
    .command(
      'route:openapi',
      'Print an OpenAPI 3.1 document',
      (command) =>
        command
          .options({ output: text('Write it to this file'), ...SHARED })
          .example('$0 route:openapi --env production --output openapi.json', ''),
      run(async (flags) => {
        if (/\.(?:json|ya?ml)$/.test(String(flags.out)))
          throw new UsageError(
            '--out is the folder of the route files. The document goes to --output.',
          );
        return (await import('./commands/openapi.js')).routeOpenApi(
          toOptions(flags),
          last(flags.output),
        );
      }),
    )
    .command(
      'lsp',
      'Run the language server for an editor',
      (command) =>
        command
          .options({
            stdio: flag('Talk over stdin and stdout, which is the only way'),
            // VS Code's client adds it, and the protocol's library reads it.
            clientProcessId: { type: 'string', hidden: true },
          })
          .example('$0 lsp --stdio', ''),
      run(async () => (await import('./commands/lsp.js')).languageServer()),
    );
}

/** Runs a command line, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  let chosen: (() => Promise<number>) | undefined;
  const cli = yargs(args)
    .scriptName('docroute')
    .locale('en')
    .parserConfiguration({ 'greedy-arrays': false, 'dot-notation': false })
    .usage('$0 <command> [options]\n\nWrites route files from tags in JSDoc comments.')
    .example('$0 route:file --path src/controllers --env local', '')
    .example('$0 route:list', '')
    .epilogue('Run docroute <command> --help for its options.')
    .version(version)
    .alias({ help: 'h', version: 'v' })
    .wrap(Math.min(100, process.stdout.columns || 100))
    .demandCommand(1, 'A command is missing.')
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error) => {
      throw message === null ? error : new UsageError(message.replace(/\s+/g, ' '));
    });
  try {
    commands(cli, (run) => (chosen = run)).parseSync();
    return (await chosen?.()) ?? 0;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const [command = ''] = args;
    const known = COMMANDS.includes(command);
    const hint = known
      ? `See docroute ${command} --help.`
      : suggest(command, COMMANDS, `Use one of ${COMMANDS.join(', ')}. See docroute --help.`);
    const isUnknown = !known && /^[^-]/.test(command);
    printProblems([
      {
        code: 'usage',
        severity: 'error',
        message: isUnknown ? `Unknown command "${command}".` : messageOf(error),
        ...adviceOf(hint),
      },
    ]);
    return 2;
  }
}
