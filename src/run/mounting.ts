import type { ScanOptions } from '../config/options.js';
import { validateMountOptions } from '../config/validate.js';
import { FRAMEWORKS } from '../model/frameworks/index.js';
import type { RouteInfo } from '../model/listing.js';
import { Problems, type Note, type Problem } from '../model/problem.js';
import { series } from '../text/words.js';
import { failure } from './failure.js';
import { withScan } from './once.js';
import { loadStaged, stage } from './staging.js';

/** The options of `scan`, and those of the generated `registerRoutes`. */
export interface MountOptions extends Omit<
  ScanOptions,
  'out' | 'lang' | 'module' | 'importExtension'
> {
  resolve?(this: void, Class: new (...args: unknown[]) => object, request?: unknown): unknown;
  scope?: 'singleton' | 'request';
  /** A value for each token, or a function that gives it. */
  services?:
    | object
    // The type of a method, which lets the function declare its framework's request.
    | { get(this: void, token: string, request: unknown): unknown }['get'];
  methodNotAllowed?: boolean;
  errors?: 'problem';
  onError?(this: void, error: Error, request: unknown): unknown;
  /** The most bytes of a body that no parser has read. Default: 10 MiB. */
  bodyLimit?: number;
  uploadLimit?: number;
}

/** What the generated files would export. */
export interface Mounted {
  routes: RouteInfo[];
  /** The warnings. */
  problems: Problem[];
  notes: Note[];
  route(
    this: void,
    name: string,
    params?: object,
    query?: object,
    options?: {
      base?: string | { href: string } | undefined;
      request?: object | undefined;
      fragment?: string | number | undefined;
    },
  ): string;
  currentRoute(request: object):
    | {
        name?: string;
        path: string;
        methods: string[];
        action: string;
        meta: Record<string, unknown>;
      }
    | undefined;
  registerListeners(
    emitter: { on(event: never, listener: never): unknown },
    options?: {
      env?: string | readonly string[] | undefined;
      onError?(error: unknown, event: string): void;
    },
  ): void;
}

type Exports = Omit<Mounted, 'registerListeners'> &
  Record<'registerRoutes' | 'registerListeners', (target: object, options: object) => void>;

function targetOf(app: object): string | undefined {
  return Object.values(FRAMEWORKS).flatMap((framework) => framework.targetOf(app) ?? [])[0];
}

function checkArguments(app: object, options: MountOptions): void {
  const problems = new Problems();
  validateMountOptions(options, (_keys, message, hint) =>
    problems.error('usage', undefined, message, hint),
  );
  if (Object(app) !== app || (targetOf(app) ?? options?.target) === undefined) {
    const titles = Object.values(FRAMEWORKS).map(({ title }) => title);
    problems.error(
      'usage',
      undefined,
      `The first argument is not an app or router of ${series(titles, 'or')}.`,
      'Pass one, or set "target".',
    );
  }
  if (problems.list().length > 0) throw failure('mount the routes', problems.list());
}

export async function mountOn(app: object, options: MountOptions): Promise<Mounted> {
  checkArguments(app, options);
  const {
    resolve,
    scope,
    services,
    methodNotAllowed,
    errors,
    onError,
    bodyLimit,
    uploadLimit,
    ...scanOptions
  } = options;
  const {
    result,
    value: staged,
    home,
  } = await withScan({ ...scanOptions, target: scanOptions.target ?? targetOf(app) }, stage);
  if (!staged) throw failure('mount the routes', result.problems);
  const exports = Object.assign({}, ...(await loadStaged(staged, home.cacheFolder))) as Exports;
  exports.registerRoutes(app, {
    resolve,
    scope,
    services,
    methodNotAllowed,
    errors,
    onError,
    bodyLimit,
    uploadLimit,
  });
  return {
    get routes() {
      return result.routes;
    },
    problems: result.problems,
    notes: result.notes,
    route: exports.route,
    currentRoute: exports.currentRoute,
    registerListeners: (emitter, own) => exports.registerListeners?.(emitter, { resolve, ...own }),
  };
}
