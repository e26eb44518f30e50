import type { Incoming } from './framework.js';

/** It is declared as a method, so that the function may give its request a narrower type. */
type ServiceSource = { get(this: void, token: string, request: Incoming): unknown }['get'];

export interface Options<Services = Readonly<Record<string, unknown>>> {
  /** Which `@env` routes to register. Default: APP_ENV, then NODE_ENV. */
  env?: string | readonly string[] | undefined;
  /** Builds controllers and middleware classes. Default: `new Class()`. */
  resolve?(this: void, Class: new (...args: unknown[]) => object, request?: Incoming): unknown;
  /** `request` builds them anew for each request. */
  scope?: 'singleton' | 'request' | undefined;
  /** The values for `@inject`: an object with one for each token, or a function that gives them. */
  services?: Services | ServiceSource | undefined;
  /** Answers 405, with an Allow header, where only the method is wrong. */
  methodNotAllowed?: boolean | undefined;
  /** `problem` answers every failure of these routes with a problem document. */
  errors?: 'problem' | undefined;
  /** With `errors`, it gets the failures whose message is hidden. Default: console.error. */
  onError?(this: void, error: Error, request: Incoming): unknown;
  /** The most bytes of a body that no parser has read. Default: 10 MiB. */
  bodyLimit?: number | undefined;
  /** The same for a multipart body on a route that takes files. */
  uploadLimit?: number | undefined;
}

/** The options of one registration, with what the app says of letter case in paths. */
export interface Settings extends Options {
  ignoresCase: boolean;
}

export function settingsFrom(options: Options, ignoresCase = false): Settings {
  const { scope = 'singleton', errors = 'problem', bodyLimit = 0, uploadLimit = 0 } = options;
  if (scope !== 'singleton' && scope !== 'request')
    throw new TypeError('The option "scope" takes "singleton" or "request".');
  if (errors !== 'problem') throw new TypeError('The option "errors" takes "problem".');
  for (const [name, limit] of Object.entries({ bodyLimit, uploadLimit }))
    if (typeof limit !== 'number' || !(limit >= 0))
      throw new TypeError(`The option "${name}" takes a number of bytes.`);
  return { ...options, ignoresCase };
}
