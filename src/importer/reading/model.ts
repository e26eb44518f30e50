import type { Node } from 'oxc-parser';
import type { Route } from '../../model/route.js';
import type { RouteTable } from '../../model/table.js';
import type { Binding } from '../code/bindings.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';

/* What an app's code comes to when it starts, as far as that can be told without running it. */

export type Primitive = string | number | boolean | null | undefined;

/** The value of NODE_ENV. */
export type Environment = string | undefined;

export type Value =
  /** `isFixed` marks the outcome of a test such as `!app`, which is no switch. */
  | { kind: 'primitive'; value: Primitive; isFixed?: boolean }
  /** It depends on NODE_ENV alone. `isDerived` says that other code has read that, and may give it a default. */
  | { kind: 'varying'; at: (environment: Environment) => Primitive; isDerived: boolean }
  | { kind: 'regex'; source: string; flags: string }
  | ListValue
  | ObjectValue
  | FunctionValue
  | ClassValue
  | Router
  /** What `router.route(path)` returns. */
  | { kind: 'route'; router: Router; paths: PathPattern[] }
  /** A package, a global, or a file that is not code. */
  | { kind: 'external'; name: string }
  /** A member of something whose members are not known. */
  | { kind: 'member'; of: Value; name: string }
  | CallValue
  | ({ kind: 'unknown'; frame?: Frame } & SourceNode);

export interface ListValue extends SourceNode {
  kind: 'list';
  items: Term[];
  /** It may hold other items than these. */
  isOpen?: boolean;
}

export interface ObjectValue extends SourceNode {
  kind: 'object';
  members: Map<string, Term>;
  /** The conditions under which it was made. */
  conditions: readonly Condition[];
  isOpen?: boolean;
  made?: { from: Value; args: Value[] };
}

export interface FunctionValue extends SourceNode {
  kind: 'function';
  frame: Frame;
  self?: Value;
}

export interface ClassValue extends SourceNode {
  kind: 'class';
  frame: Frame;
  parent?: Value;
  members: Map<string, Term>;
  instances: number;
}

/** The result of a call that was not followed, such as that of a middleware's factory. */
export interface CallValue extends SourceNode {
  kind: 'call';
  callee: Value;
  args: Value[];
}

/** A value, and how the code got at it. */
export interface Term extends SourceNode {
  value: Value;
  form?:
    | { kind: 'name'; binding: Binding; held: Term }
    /** `name` is `*` for what `require` returns. */
    | { kind: 'import'; specifier: string; name: string; isNamespace?: boolean }
    | { kind: 'member'; of: Term; name: string }
    | { kind: 'call'; callee: Term; args: Term[] }
    | { kind: 'arithmetic'; left: Term; operator: string; right: Term }
    | { kind: 'spread'; of: Term }
    | { kind: 'list'; items: Term[] }
    | { kind: 'map'; entries: [string, Term][] };
}

/** The variables of a module, or of one call. */
export interface Frame {
  source: SourceFile;
  variables: Map<Binding, Term>;
  conditions: readonly Condition[];
  parent?: Frame;
  self?: Value;
  /** For a module: what `module` stands for. */
  module?: ObjectValue;
}

/** Without `holds`, nothing is known about when it is met, and `doubt` says what it is. */
export interface Condition extends SourceNode {
  holds?: (environment: Environment) => boolean;
  doubt?: string;
}

/** A path as Express is given it, or one that cannot be read, with the text that it surely starts with. */
export type PathPattern = string | { startsWith: string };

export interface Router extends SourceNode {
  kind: 'router';
  isApp: boolean;
  layers: ExpressLayer[];
  conditions: readonly Condition[];
  settings: Set<string>;
  /** Where code that is not followed gets hold of it. */
  escape?: SourceNode;
}

/** A statement that was running. `started` counts the layers that all routers had by then. */
export interface RunningStatement extends SourceNode {
  frame: Frame;
  started: number;
  /** It runs once, whatever the conditions. */
  isCertain: boolean;
}

/**
 * One entry of a router's stack, which Express calls a layer. `node` is the call that added it,
 * such as `router.use(auth)`.
 */
export interface ExpressLayer extends SourceNode {
  /** An `opaque` layer stands for code that was handed the router, and a `table` for `registerRoutes`. */
  kind: 'use' | 'route' | 'param' | 'opaque' | 'table';
  router: Router;
  /** Its number among the layers of all routers. */
  order: number;
  /** For `param`: the parameters' names. */
  paths: PathPattern[];
  /** In upper case. Absent for `all`. */
  method?: string;
  /** As written. A `use` has one. */
  items: Term[];
  /** The functions among its items, with lists flattened. */
  functions: Value[];
  mounted?: Router;
  conditions: Condition[];
  /** The item of the loop that it was added in. */
  iteration?: Term;
  /** Outermost first. */
  during: RunningStatement[];
  table?: ServedTable;
}

/** The generated routes, with their functions as they are when `registerRoutes` is called. */
export interface ServedTable {
  table: RouteTable;
  functions: Map<Route, Value[]>;
  /** The names of `@env` that count. */
  namesIn: (environment: Environment) => string[];
}

/** All that reading an app from its entry has found. */
export interface Findings {
  routers: Router[];
  /** By file, with what `module` stands for in each. */
  modules: Map<string, ObjectValue>;
  /** Each import or `require` of a project file. */
  loads: (SourceNode & { file: string })[];
  /** Each `require` or `import()` whose file cannot be told. */
  unfollowed: SourceNode[];
  /** The expressions that gave each router or function, and the item of a loop for which they did. */
  mentions: Map<Value, (SourceNode & { iteration?: SourceNode })[]>;
  /** The exports and `return` statements that passed each on. */
  handovers: Findings['mentions'];
  /** The functions that were followed, with their calls. */
  followed: Map<FunctionValue, SourceNode[]>;
  /** The last value of each variable at the top of a module. */
  values: Map<Binding, Value>;
  /** The declarations and expression statements that ran, in the order in which they ended. */
  finished: RunningStatement[];
  /** The tests that never do anything, such as `if (!app) return`. */
  idle: Set<Node>;
  /** The identifiers that were evaluated. */
  evaluated: Set<Node>;
  /** The texts that NODE_ENV is compared with. */
  environments: Set<string>;
}
