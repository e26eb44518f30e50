import type { ScanOptions } from '../config/options.js';
import { validateMountOptions } from '../config/validate.js';
import type { RouteInfo } from '../model/listing.js';
import { Problems, type Note, type Problem } from '../model/problem.js';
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
  services?(this: void, token: string, request: unknown): unknown;
  methodNotAllowed?: boolean;
  errors?: 'problem';
  onError?(this: void, error: Error, request: unknown): unknown;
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

function frameworkOf(app: object): string | undefined {
  if ('hasConstraintStrategy' in app) return 'fastify';
  if ('fetch' in app && 'routes' in app) return 'hono';
  if ('allowedMethods' in app || 'createContext' in app) return 'koa';
  if (typeof app !== 'function' || !('use' in app)) return undefined;
  return 'lazyrouter' in app || 'process_params' in app ? 'express4' : 'express5';
}

function checkArguments(app: object, options: MountOptions): void {
  const problems = new Problems();
  validateMountOptions(options, (_keys, message, hint) =>
    problems.error('usage', undefined, message, hint),
  );
  if (Object(app) !== app || (frameworkOf(app) ?? options?.target) === undefined) {
    problems.error(
      'usage',
      undefined,
      'The first argument is not an app or router of Express, Fastify, Koa or Hono.',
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
    uploadLimit,
    ...scanOptions
  } = options;
  const {
    result,
    value: staged,
    home,
  } = await withScan({ ...scanOptions, target: scanOptions.target ?? frameworkOf(app) }, stage);
  if (!staged) throw failure('mount the routes', result.problems);
  const exports = Object.assign({}, ...(await loadStaged(staged, home.cacheFolder))) as Exports;
  exports.registerRoutes(app, {
    resolve,
    scope,
    services,
    methodNotAllowed,
    errors,
    onError,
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
