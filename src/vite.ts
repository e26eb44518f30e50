import { resolve } from 'node:path';
import type { Problem } from './model/problem.js';
import { failure, problemLine } from './run/failure.js';
import { generateOnce } from './run/once.js';
import type { GenerateResult } from './run/results.js';
import { printable } from './text/printable.js';
import { ProjectWatcher, type WatchOptions } from './watch/watcher.js';

/* These are the parts of Vite that the plugin uses, so that its types need no Vite of a given version. */

interface ViteConfig {
  root: string;
  command: string;
  logger: Record<'warn' | 'error', (message: string) => void>;
  server: { watch?: object | null };
}

interface Overlay {
  message: string;
  stack: string;
  plugin?: string;
  id?: string;
  frame?: string;
  loc?: { file?: string; line: number; column: number };
}

interface ViteServer {
  /** From Vite 6 on. */
  environments?: Record<string, object>;
  ws: {
    send(payload: { type: 'error'; err: Overlay } | { type: 'full-reload' }): void;
    on(event: 'connection', listener: () => void): void;
  };
}

interface VitePlugin {
  name: string;
  enforce: 'pre';
  configResolved(config: ViteConfig): void;
  configureServer(server: ViteServer): Promise<void>;
  buildStart(this: { meta: { watchMode: boolean } }): Promise<void>;
  closeBundle(this: { environment?: object }): Promise<void>;
  closeWatcher(): Promise<void>;
}

const GENERATE = 'generate the routes';

/** It lists every problem, and points at the first of the gravest. */
function overlayOf(problems: Problem[], cwd: string): Overlay {
  const {
    file,
    line,
    column = 1,
    excerpt,
  } = problems.find(({ severity }) => severity === 'error') ?? problems[0]!;
  const id = file && resolve(cwd, file);
  const gutter = `${line} | `;
  return {
    message: failure(GENERATE, problems).message,
    stack: '',
    plugin: 'docroute',
    id,
    loc: line === undefined ? undefined : { file: id, line, column },
    frame:
      excerpt &&
      `${gutter}${printable(excerpt.replaceAll('\t', ' '))}\n${' '.repeat(gutter.length + column - 1)}^`,
  };
}

/**
 * Generates the routes before a build or a test run, and keeps them current in development.
 * `options` are those of `watch`, and their paths start from Vite's root.
 */
export default function docroute(options: WatchOptions = {}): VitePlugin {
  let config: ViteConfig;
  let watcher: ProjectWatcher | undefined;
  /** The environments of the development server that the watcher works for. */
  let served: (object | undefined)[] = [];
  let latest: GenerateResult | undefined;
  const cwd = (): string => resolve(config.root, options.cwd ?? '.');

  const report = ({ ok, problems, notes }: GenerateResult): void => {
    for (const each of ok ? [...notes, ...problems] : [])
      config.logger.warn(`[docroute] ${each.severity}: ${problemLine(each)}`);
  };

  const generateOrFail = async (): Promise<void> => {
    const result = await generateOnce({ ...options, cwd: cwd() });
    if (!result.ok) throw failure(GENERATE, result.problems);
    report(result);
  };

  const follow = (onRun?: (before: GenerateResult | undefined) => void): Promise<void> => {
    watcher = new ProjectWatcher({ ...options, cwd: cwd() });
    watcher.on('problem', (problem: Problem) => config.logger.warn(problemLine(problem)));
    watcher.on('run', (result: GenerateResult) => {
      const before = latest;
      latest = result;
      report(result);
      if (!result.ok) config.logger.error(failure(GENERATE, result.problems).message);
      onRun?.(before);
    });
    return watcher.ready;
  };

  const stop = async (): Promise<void> => {
    const closing = watcher?.close();
    watcher = undefined;
    await closing;
  };

  return {
    name: 'docroute',
    enforce: 'pre',
    configResolved: (resolved) => void (config = resolved),

    async configureServer({ ws, environments }) {
      // `vitest run` watches nothing, and must not test routes that are out of date.
      if (config.server.watch === null) return generateOrFail();
      const show = (): void => {
        if (latest?.ok === false)
          ws.send({ type: 'error', err: overlayOf(latest.problems, cwd()) });
      };
      ws.on('connection', show);
      served = environments ? Object.values(environments) : [undefined];
      await stop();
      return follow((before) => {
        // A mended comment may change no file, and then nothing else would lift the overlay.
        if (before?.ok === false && latest?.ok) ws.send({ type: 'full-reload' });
        show();
      });
    },

    async buildStart() {
      if (config.command !== 'build') return;
      // Vite watches only what is imported, which a new controller is not yet.
      if (this.meta.watchMode && !watcher) await follow();
      await generateOrFail();
    },

    async closeBundle() {
      // On a restart, the old server closes after the new one has started.
      if (served.includes(this.environment)) await stop();
    },
    closeWatcher: stop,
  };
}
