import { createInterface } from 'node:readline/promises';
import { InputError, messageOf } from '../../base/errors.js';
import { real } from '../../config/links.js';
import { initialise, type Initialised } from '../../init/initialise.js';
import { REGISTER } from '../../init/servers.js';
import { situationOf, type Situation } from '../../init/situation.js';
import { importLine } from '../../init/style.js';
import {
  FRAMEWORK_NAMES,
  isFrameworkName,
  type FrameworkName,
} from '../../model/frameworks/index.js';
import { printable } from '../../text/printable.js';
import { plural } from '../../text/words.js';
import { summaryOf } from '../summary.js';
import { exitStatusOf, outColors, print, printOutcome, printProblems } from '../terminal.js';

export interface InitFlags {
  target?: FrameworkName;
  lang?: 'ts' | 'js';
}

const USUAL = 'express';

async function askFramework(): Promise<FrameworkName> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    print(`No framework was found, so this is set up for ${USUAL}. --target chooses another.`);
    return USUAL;
  }
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const question = `Which framework: ${FRAMEWORK_NAMES.join(', ')}? (${USUAL}) `;
  try {
    for (;;) {
      const answer = (await terminal.question(question)).trim().toLowerCase() || USUAL;
      if (isFrameworkName(answer)) return answer;
    }
  } finally {
    terminal.close();
  }
}

/** A Deno project has no scripts, and may have no Node, so this is the command that is running now. */
function denoCommand(): string {
  const { Deno } = globalThis as { Deno?: { mainModule: string } };
  return Deno ? `deno run -A ${Deno.mainModule}` : 'npx docroute';
}

/** Each step is a sentence, and the lines to type. */
function nextSteps(
  { packageManager: manager, entry, isDeno }: Situation,
  { missing, created, style, generated }: Initialised,
): [string, ...string[]][] {
  const add = manager === 'npm' ? 'npm install' : `${manager} add`;
  const installs = [
    [add, missing.dependencies],
    [`${add} -D`, missing.devDependencies],
  ] as const;
  const lines = installs.flatMap(([command, names]) =>
    names.length > 0 ? `${command} ${names.join(' ')}` : [],
  );
  const steps: [string, ...string[]][] =
    lines.length > 0 ? [['Install what the app needs:', ...lines]] : [];
  const exec = { npm: 'npx', bun: 'bunx' }[manager] ?? manager;

  if (entry !== undefined) {
    const sentence = `${entry} has hand-written routers. See what can move to tags, with its guards:`;
    return [...steps, [sentence, `${exec} docroute route:import ${entry}`]];
  }
  if (created.some((file) => file.startsWith('src/server.'))) {
    const request = `curl localhost:3000/greetings -H 'Content-Type: application/json' -d '{"name":"Ada"}'`;
    const start = 'Start the server. It follows your edits, to tags as well:';
    return [...steps, [start, `${manager} run dev`], ['Then call the first route:', request]];
  }
  if (created.some((file) => /greetings\.\w+$/.test(file))) {
    const index = `./${generated.out.replace(/^src\//, '')}/index.${isDeno ? style.lang : 'js'}`;
    const sentence = 'Register the routes where you make the app:';
    steps.push([sentence, importLine('{ registerRoutes }', index, style), REGISTER]);
  }
  const watch = isDeno ? `${denoCommand()} route:file --watch` : `${manager} run routes:watch`;
  return [...steps, ['Keep the routes current while you work:', watch]];
}

export async function init({ target, lang }: InitFlags): Promise<number> {
  let situation: Situation;
  let done: Initialised;
  try {
    situation = situationOf(real(process.cwd()));
    situation.lang = lang ?? situation.lang;
    done = await initialise(situation, target ?? situation.framework ?? (await askFramework()));
  } catch (error) {
    if (error instanceof InputError) {
      printProblems([
        { code: error.code, severity: 'error', message: error.message, hint: error.hint },
      ]);
      return 2;
    }
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    const message = `The project could not be set up: ${messageOf(error)}.`;
    const hint = 'Check the free space and the permissions, then run init again.';
    printProblems([{ code: 'write-failed', severity: 'error', message, hint }]);
    return 1;
  }

  const { created, scripts, generated } = done;
  print(...created.map((file) => `  ${outColors.dim('created')} ${printable(file)}`));
  if (scripts.length > 0) print(`  ${outColors.dim('added')}   the scripts ${scripts.join(', ')}`);
  // The comments of hand-written routes get many warnings, and the import answers them all.
  const isHeldBack = generated.ok && situation.entry !== undefined && generated.problems.length > 0;
  if (isHeldBack)
    print(
      `The existing comments get ${plural(generated.problems.length, 'warning')}, which route:file shows.`,
    );
  else printOutcome(generated, 'No route file was written.');
  if (generated.ok) print(summaryOf(generated));
  for (const [sentence, ...lines] of nextSteps(situation, done))
    print('', printable(sentence), ...lines.map((line) => `  ${outColors.cyan(printable(line))}`));
  return exitStatusOf(generated);
}
