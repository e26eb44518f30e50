import type { FrameworkObject } from './frameworks/framework.js';
import type { ResponseBehaviour } from './response-behaviour.js';
import type { Expression, Import, Literal } from './expression.js';
import type { Segment, Template } from './path/segments.js';
import type { Place } from './problem.js';
import type { HandlerNotes } from './results/handler-notes.js';
import type { Contract } from './types/contract.js';
import type { TypeRequest } from './types/request.js';

/** A function that generated code calls: an import, or a member of one. */
export interface Callable {
  import: Import;
  member?: string;
  /** The import is a class to build; `injected` if its constructor needs arguments. */
  construct?: 'plain' | 'injected';
  /** How many parameters it declares before any optional one, where that is known. */
  arity?: number;
  /** How many parameters tsc lets a call pass, where its source shows that. */
  length?: number;
  usesThis?: true;
  async?: boolean;
  /** How many parameters it declares in all, where the third is nothing like a `next` or `done`. */
  lengthWithoutNext?: number;
}

export interface Middleware {
  /** As it was written, without its arguments. */
  name: string;
  /** As route:list shows it: `auth`, `throttle:5,60`, or with code in its arguments `allow(Role.Admin)`. */
  label: string;
  /** The same for every name that leads to this function. */
  id: string;
  callable: Callable;
  /**
   * Its arguments in a normal form, which tells `throttle(5)` from `throttle(9)` under any
   * spelling.
   */
  variant?: string;
  /**
   * The expression that makes it, such as `throttle(5)`. Absent where `callable` is the middleware
   * itself.
   */
  made?: Expression;
  /** For a method: further arguments, which follow the framework's own. */
  args?: Expression[];
  /**
   * Only the config's `middleware.global` names it, so it does not count as this route's own guard.
   */
  isGlobal?: true;
  /** For a provider: its token. */
  token?: string;
  /** For a provider: how it is called on this route. */
  provided?: ProvidedArgument;
  /** It is an array of middleware. */
  isList?: boolean;
  terminate?: Callable;
  /** It has nothing to run before the handler, so it guards nothing. */
  onlyTerminates?: true;
  /** On Fastify: it runs before the body is read. */
  onRequest?: true;
  /** Where it was written. Routes that share a place share a factory's result. */
  place: Place;
}

/** One of Fastify's route options, with its value from each tag that gives one, outer first. */
export interface RouteOption {
  name: string;
  values: Expression[];
  /** How several values become one. Without it there is only one. */
  joins?: 'list' | 'map';
  place: Place;
}

export interface Domain {
  /** For a host that comes from the environment, this is the default, and may be empty. */
  template: Template;
  variable?: string;
}

export type RequestPart = 'params' | 'query' | 'headers' | 'body';

export interface ValueArgument extends Contract {
  from: RequestPart | 'cookies';
  /** Absent for the whole of the part. */
  key?: string;
  /** The handler's name for it. */
  name: string;
  optional: boolean;
}

/** Its contract is that of the finder's first parameter. */
export interface ModelArgument extends Contract {
  from: 'model';
  /** The route parameter. */
  key: string;
  finder: Callable;
  hints: { key?: string; withTrashed?: true };
  parent?: ModelArgument;
  /** What the finder's own tags give it, each for the parameter at `index` or for a `key` of that. */
  given: { index: number; key?: string; argument: Argument }[];
}

/** A value from the `services` option. */
export interface ServiceArgument {
  from: 'service';
  key: string;
  /** Why it may be undefined. */
  need?: 'optional' | 'untyped';
  /** The parameter, or the `key` of one, that says which type it has. */
  typedBy?: { callable: Callable; index: number; key?: string; file: string; written: string };
}

/** A value from a `@provides` function. */
export interface ProvidedArgument {
  from: 'provider';
  key: string;
  provider: Callable;
  arguments: Argument[];
  mayBeAbsent: boolean;
  /** Its parameter's type has `null` in its union. */
  mayBeNull?: boolean;
  /** The tag that asks for it. */
  place: Place;
}

export type Argument = (
  | ValueArgument
  | ModelArgument
  | ServiceArgument
  | ProvidedArgument
  | { from: FrameworkObject | 'signal' }
) & {
  /** It is one key of the destructured parameter at `index`. */
  into?: { index: number; key: string };
  /** No parameter takes it: a model that has to exist even so, or a provider that a finder needs. */
  isUnused?: true;
};

/** How a handler is called, where that is more than handing it to the framework. */
export interface Call {
  /**
   * Where each argument comes from. For a `native` call, these are used only where the framework
   * passes a context.
   */
  arguments: Argument[];
  /**
   * The handler takes the framework's own arguments, and treats the first as a request or as a
   * context.
   */
  native?: 'request' | 'context';
  /** When the result of a handler that holds the framework's objects is sent. Absent for never. */
  sends?: 'always' | 'unlessAnswered' | 'ifAny';
  returns?: ResponseBehaviour['returns'];
  /** Its result is sure to be JSON data or text, so it needs no code for files, streams or events. */
  returnsData?: boolean;
  transform?: Callable;
  /** What a `@response` tag says of the result's content type, for the route's own status. */
  contentType?: string;
}

/** What routes are grouped under in the output: a class, an object, or a file's functions. */
export interface Controller {
  name: string;
  file: string;
  line: number;
  description?: string;
}

/** One path of one handler. */
export interface Route {
  methods: string[];
  /** Optional parameters come last. */
  segments: Segment[];
  /** How many of the segments come from prefixes: the config's, a version's, a group's or a tag's. */
  prefixLength: number;
  name?: string;
  /** Its name is a bare `@name` that repeats its handler's, which may be mere JSDoc. */
  hasImpliedName?: boolean;
  action: string;
  controller: Controller;
  handler: Callable;
  /** The handler is an array: middleware, and then the step that answers. */
  isList?: true;
  middleware: Middleware[];
  call?: Call;
  /** The parameters that get the framework's own objects, each with the error for a type that turns out to be data. */
  guesses?: { request: TypeRequest; message: string; hint?: string }[];
  validate?: Partial<Record<RequestPart, Callable>>;
  /** Where set, only these methods must bring a body for its schema. */
  bodyIn?: string[];
  status?: number;
  env?: string[];
  /** The output file, without its ending. */
  file: string;
  description?: string;
  summary?: string;
  deprecated: boolean;
  domain?: Domain;
  schemes?: string[];
  port?: number;
  when: Callable[];
  priority: number;
  fallback: boolean;
  defaults?: Record<string, string>;
  meta?: Record<string, Literal>;
  options?: RouteOption[];
  notes?: HandlerNotes;
  /** The tag that made it. */
  place: Place;
}

/** One shape of a route: a route with optional parameters has one for each length. */
export interface Form {
  route: Route;
  segments: Segment[];
  /** Its position in match order. */
  rank: number;
  /** The forms that could match one of its requests, and must be tried before it. */
  after: Form[];
}

export interface Listener {
  event: string;
  handler: Callable;
  controller: Controller;
  description?: string;
  env?: string[];
}
