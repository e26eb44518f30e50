export interface AppSettings {
  /** Registers the routes on a router or plugin under /mounted. */
  mounted?: boolean;
  trustProxy?: boolean;
  /** Whether letter case and a trailing slash count. Default: as the framework has it. */
  exact?: boolean;
  noBodyParser?: boolean;
}

/** Everything that ran, in order. */
export const log: string[] = [];

const traces = new WeakMap<object, string[]>();

/** What has run for one request. */
export function traceOf(request: object): string[] {
  if (!traces.has(request)) traces.set(request, []);
  return traces.get(request) ?? [];
}

export function note(request: object, name: string): void {
  traceOf(request).push(name);
  log.push(name);
}

export function report(request: object, action: string, params: unknown) {
  log.push(action);
  return { action, params, trace: traceOf(request) };
}

export function failure(error: unknown) {
  log.push('error handler');
  const {
    statusCode = 500,
    status = statusCode,
    message = '',
  } = Object(error) as { statusCode?: number; status?: number; message?: string };
  return { status, body: { error: message } };
}

/** Middleware's work. A number is the status with which it refuses the request. */
export type Work = (
  request: object,
  header: (name: string) => unknown,
) => number | void | Promise<number | void>;
