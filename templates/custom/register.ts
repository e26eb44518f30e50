import type { Callback, Verb } from './callbacks.js';
import { settingsFrom, type Options, type Settings } from './options.js';

export type App = object;

export interface Setup {
  app: Record<Verb, (path: string, ...steps: Callback[]) => unknown>;
  options: Settings;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const setup = { app: app as Setup['app'], options: settingsFrom(options) };
  for (const file of files) file(setup);
}
