// Reads the tutorial as a list of steps, and types its requests into a shell.
import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { blocksIn, page } from '../support/manual.js';
import { finished, type Project } from '../support/project.js';
import type { Framework } from './reader.js';

const TUTORIAL = 'docs/tutorial.md';

export const FRAMEWORKS = ['express5', 'hono'] as const;

export type Step =
  | { kind: 'file'; path: string; text: string }
  /** `server` is for the second terminal, and `console` has commands with their output. */
  | { kind: 'sh' | 'server' | 'console'; text: string };

/** The code blocks that a reader who has chosen `framework` acts on, in order. */
export function stepsFor(framework: Framework): Step[] {
  const own = framework === 'hono' ? blocksIn(TUTORIAL, 'hono') : {};
  const blocks = page(TUTORIAL).matchAll(
    /(?:<!-- (\w+)(?:: (\S+))? -->\s+)?^```(\w+)\n(.*?)^```/gms,
  );
  return [...blocks].flatMap(([, mark, value, language, text]): Step[] => {
    if (mark === 'hono' || (mark === 'only' && value !== framework)) return [];
    if (mark === 'file') return [{ kind: 'file', path: value, text: own[value] ?? text }];
    if (language !== 'sh' && language !== 'console') throw new Error(`No step: ${text}`);
    return [{ kind: mark === 'server' ? mark : language, text }];
  });
}

/**
 * Types the commands of `console` steps into one shell that has the tutorial's `api`, with `origin`
 * in place of localhost:3000, and expects the output that they show. `npx` looks in `bin`.
 */
export async function expectSession(project: Project, steps: Step[], origin: string, bin: string) {
  const api = /^api\(\).*/m.exec(page(TUTORIAL))![0];
  const lines = steps.flatMap(({ kind, text }) =>
    kind === 'console' ? text.trimEnd().split('\n') : [],
  );
  const commands = lines
    .filter((line) => line.startsWith('$ '))
    .map((line) => line.replace(/^\$ (npx )?/, '').replace('localhost:3000', origin));
  const PATH = bin + delimiter + process.env.PATH;
  const { stdout, stderr } = await finished(
    spawn('bash', ['-c', [api, ...commands].join('\n')], {
      cwd: project.dir,
      env: { ...process.env, PATH, API_URL: origin, no_proxy: '127.0.0.1' },
    }),
  );
  expect(stdout.trimEnd().split('\n'), stderr).toEqual(
    lines.filter((line) => !line.startsWith('$ ')),
  );
}
