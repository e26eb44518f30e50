import type { Callback, Verb } from '../callback.js';
import { services, type Options, type Services } from './setup.js';

export type App = object;

export interface Setup extends Services {
  app: Record<Verb, (path: string, ...steps: Callback[]) => unknown>;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const setup = { app: app as Setup['app'], ...services(options) };
  for (const file of files) file(setup);
}
