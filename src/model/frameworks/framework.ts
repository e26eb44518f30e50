/** One of the objects that a framework hands to its handlers. */
export type FrameworkObject = 'request' | 'response' | 'context' | 'next';

/** A package's version as a project has it. A range such as `^4.2.0` has any minor version. */
export interface Version {
  text: string;
  major: number;
  minor: number;
}

/** What a route may have that some versions of a framework cannot serve. */
export type RouteFeature = 'catch-all' | 'host' | 'port' | 'method';

/** The versions of a package that one target's output is written for. */
export interface Requirement {
  package: string;
  /** In words, as in "5 or later". */
  wanted: string;
  fits(version: Version): boolean;
  /** What fails on any other version. */
  breaks: RouteFeature[];
  /** The fix, where that is not to upgrade. */
  hint?: string;
}

/**
 * The members of a framework's objects, by what their use shows of a handler. Each is a list of
 * names with spaces between them, and includes what common plugins add.
 */
export interface Members {
  /** What a request or a context has. A type that lists only these is taken for a request. */
  ofRequest: string;
  /** What the request has and the context has not, where a handler could take either. */
  ofRequestOnly: string;
  /** Methods by which a type is taken for a response, such as `send`. */
  ofResponse: string;
  /** Methods of a response that return it and send nothing, such as `status`. */
  preparing: string;
  /** Members of a response that only read, such as `headersSent`. Any member not listed sends. */
  reading: string;
  /** Methods of a response that send after they have returned, such as `sendFile`. */
  sendingLater: string;
  /** Methods of a context that respond, as in `c.json(user)`. */
  contextSending: string;
  /** Properties of a context that respond when they are assigned, as in `ctx.body = user`. */
  contextAssigned: string;
}

/** Where a handler's types say what it sends through the framework itself. */
export type BodyType =
  /** The first type argument of a package's class: `res: Response<User>`. */
  | { in: 'response argument'; type: string; package: string }
  /** A field of one of its type arguments: `reply: FastifyReply<{ Reply: User }>`. */
  | { in: 'response field'; type: string; field: string }
  /** The type argument at `index`, as it is written: `ctx: RouterContext<State, Extra, User>`. */
  | { in: 'context argument'; types: string[]; index: number }
  /** Fields of the type that the handler returns, as that of `c.json(user)` has. */
  | { in: 'result fields'; body: string; status: string; format: string };

/** All that docroute knows of a framework, but for the code of its routes, which is in emit/targets. */
export interface Framework {
  /** As people write it in a sentence. */
  title: string;
  /** The packages that an app needs to use the generated files. */
  packages: string[];
  /** The packages that declare the types of its objects. */
  typePackages: string[];
  /** Its targets by name, oldest first. The last is taken where the version is not known. */
  targets: Record<string, Requirement>;
  /** The target for a live app or router. Undefined for those of other frameworks. */
  targetOf(app: object): string | undefined;
  /** The usual names of its handlers' parameters. */
  parameters: Record<string, FrameworkObject>;
  members: Members;
  bodyType: BodyType;
}
