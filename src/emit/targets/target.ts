import type { FrameworkObject } from '../../model/frameworks/framework.js';
import type { Problems } from '../../model/problem.js';
import type { Call, Form, Middleware, Route } from '../../model/route.js';
import type { Dialect } from '../code/dialect.js';
import { listed, STATEMENT_WIDTH } from '../code/layout.js';
import { quote } from '../code/literals.js';
import type { Block } from '../routes/prefixes.js';
import type { NativePath } from './native-path.js';

/** What `@routeOptions` says, as code. */
export interface OptionsCode {
  /** The members of `config`, to which a target may add its own. */
  config: string[];
  others: [name: string, code: string][];
}

/** One route's parts, as code. */
export interface RouteCode {
  form: Form;
  /** What it is registered on. */
  router: string;
  /** From the router's prefix on. */
  path: NativePath;
  checks: string[];
  /** The middleware that runs before the body is read, where the target `takesOptions`. */
  onRequest: string[];
  options?: OptionsCode;
  middleware: string[];
  handler: string;
  /** It is among the target's `outOfOrder` forms. */
  isOrdered: boolean;
  /** Imports a support helper, and returns its name. */
  helper: (name: string) => string;
  dialect: Dialect;
}

type ObjectCode = [code: string, arity: number];

/** What differs between frameworks when route files are written. */
export interface Target {
  name: string;
  /** The folders under templates/ with its support code and templates. No two have a file of one name. */
  folders: string[];
  /** The names of a handler's parameters. */
  parameters: string[];
  /** The code for each object that a handler may ask for, and how many of `parameters` that needs. */
  objects: Record<FrameworkObject, ObjectCode> & { this?: ObjectCode };
  /** The helpers that `register` has to get ahead of the route functions, for what only some tables need. */
  plugins?(blocks: readonly Block[], outOfOrder: ReadonlySet<Form>): string[];
  /** Whether each group gets a router of its own under its declared prefix, because routers try routes in turn. */
  nestsRouters: boolean;
  /** Whether an app, by default, ignores letter case and trailing slashes. */
  lenient: boolean;
  /** Whether it serves `@routeOptions` and `@onRequest`. */
  takesOptions?: true;
  /** The statements that register one route. */
  register(code: RouteCode): string[];
  /** Whether those statements evaluate the route's middleware more than once. */
  repeats?(form: Form): boolean;
  /** A call as this framework needs it; undefined where the handler is left to the framework. */
  adapt?(call: Call): Call | undefined;
  /** The helper that gives a middleware's method its arguments, where that is not `withArguments`. */
  argumentsHelper?(step: Middleware): string | undefined;
  /** A step that keeps the framework from refusing or parsing a body that the route reads itself. */
  bodyHelper?(route: Route): string | undefined;
  /** Why it cannot serve a route, and the fix. */
  refuse?(route: Route): [reason: string, hint: string] | undefined;
  /** Reports what it cannot serve of the table as a whole. */
  check?(forms: readonly Form[], problems: Problems): void;
  /** For a router with an order of its own: the forms that it would try too early. */
  outOfOrder?(forms: readonly Form[]): Set<Form>;
}

/** `/users/:id`, with `catchAll` after it where the path has one. */
export function joinPath({ parts, rest }: NativePath, catchAll = '/*'): string {
  return (
    `${parts.length > 0 ? '/' : ''}${parts.join('/')}${rest === undefined ? '' : catchAll}` || '/'
  );
}

/** The function that registers a route for one method: `router.get`, `router['m-search']`. */
export function verbOf(router: string, method: string): string {
  const verb = method.toLowerCase();
  return verb.includes('-') ? `${router}[${quote(verb)}]` : `${router}.${verb}`;
}

/** The code for a path on a router that compares it with the request's undecoded path. */
export function encodedPath(path: string): string {
  if (!/[^!-~]/.test(path)) return quote(path);
  return path.includes('{')
    ? quote(path.replace(/[^!-~]+/g, encodeURI))
    : `encodeURI(${quote(path)})`;
}

export function takes({ call }: Route, object: FrameworkObject): boolean {
  return !call?.native && (call?.arguments.some(({ from }) => from === object) ?? false);
}

/** For a framework that passes a context: binds the objects that a handler takes in its place. */
export function withoutContext(call: Call): Call {
  if (!call.native || call.arguments.length === 0) return call;
  // A handler with only the request cannot answer, so its result is sent as any bound one's is.
  return { ...call, native: undefined, sends: call.arguments.length > 1 ? call.sends : undefined };
}

export function refuseContext(
  route: Route,
  response: string,
): ReturnType<NonNullable<Target['refuse']>> {
  return takes(route, 'context')
    ? ['its handler takes a context, and there is none', `Take ${response} in place of ctx or c.`]
    : undefined;
}

/** The arguments after the path, where a route's checks have to wrap all of its other steps. */
export function wrappedSteps({ checks, middleware, handler, helper }: RouteCode): string[] {
  const steps = [...middleware, handler];
  if (checks.length === 0) return steps;
  return [
    listed(
      `${helper('only')}(`,
      [listed('[', checks, ']', STATEMENT_WIDTH - 4), ...steps],
      ')',
      STATEMENT_WIDTH - 2,
    ),
  ];
}
