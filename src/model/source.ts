import type { DecoratorUse, MethodUse } from './decorators.js';
import type { ResponseBehaviour } from './response-behaviour.js';
import type { Problem } from './problem.js';
import type { TypeDeclaration } from './types/syntax.js';
import type { UploadCall } from './upload-call.js';

/*
 * What the scanner knows about a file: plain data that survives JSON, with no tag's meaning in it.
 * Files are named by their path from the project's root, with forward slashes.
 */

/** A comment, without its delimiters and the stars at the start of its lines. */
export interface Doc {
  text: string;
  line: number;
  /** The column at which each line of `text` starts. */
  columns: number[];
  /** Set for a comment that is not a doc comment, and for the text of a route.ini. */
  style?: 'plain' | 'ini';
  /** It stands above the file's first statement. */
  first?: true;
  /** A blank line or another doc comment stands between it and its declaration. */
  apart?: true;
  /** Its file has bytes that are not UTF-8. */
  lossy?: true;
}

export interface Parameter {
  /** Empty for a destructured or rest parameter. */
  name: string;
  /** The source text of its type, or the type of its literal default value. */
  type?: string;
  /** It has a default value, and no type of its own. */
  inferred?: true;
  optional?: true;
  /** Its default value, where that is a literal. */
  initial?: string | number | boolean;
  /** The source text of its own doc comment. */
  comment?: string;
  /** The name of a rest parameter. */
  rest?: string;
  /** The keys of a destructured parameter, with their types where those are written in place. */
  keys?: Parameter[];
}

/** Anything that could be a handler: a function, a method or a value. */
export interface Member {
  name: string;
  line: number;
  column: number;
  docs: Doc[];
  /** Absent where the value is not a function written in place. */
  parameters?: Parameter[];
  /** The source text of its result type, unless it is wrapped. */
  resultType?: string;
  /** The `HttpError`s that it makes, with those of their arguments that are literals. */
  refusals?: { status?: number; detail?: string }[];
  /** The function is an argument of a call, as in `wrap(async () => …)`. */
  wrapped?: true;
  /** Its variable, its property or their object has a type, as in `const ping: Handler = () => …`. */
  hasOwnType?: true;
  /** It is a function outside any class or object that uses or declares `this`. */
  usesThis?: true;
  async?: true;
  static?: true;
  decorators?: DecoratorUse[];
  parameterDecorators?: DecoratorUse[];
  /** For a method, or for a class's constructor: the methods of its object that it calls. */
  methodUses?: MethodUse[];
  /** The names that it calls, where it could be a decorator or make one. */
  calls?: string[];
  /** It ends by returning this name, which is spelled like a class's. */
  returnsClass?: string;
  /** Private or protected. */
  hidden?: true;
  /** It returns a function that is written in place, as a middleware factory does. */
  returnsFunction?: true;
  /** Its value is an array, as of several middleware. */
  array?: true;
  /** The top-level declaration that it is an alias of: `list` in `{ list }` or `wrap(list)`. */
  refers?: string;
  /**
   * The name of the function behind it, which may be imported: `users.list` in `users.list`,
   * `wrap(users.list)` and `[auth, users.list]`.
   */
  standsFor?: string;
  /** The wrapper calls around it, outermost first: `['a', 'b']` for `a(b(handler))`. */
  madeBy?: string[];
  /** The call that makes it, where that is spelled as multer's are. */
  upload?: UploadCall;
  behaviour?: ResponseBehaviour;
  /** How the function that it returns responds. */
  makes?: ResponseBehaviour;
}

/** What an expression names: `a.b`, or with `from` a member of that module, as in `require('x').a.b`. */
export interface Reference {
  from?: string;
  names: string[];
  /** Its value may differ from what it names, as with the mixin call `Audited(Base)`. */
  computed?: true;
}

/** The names of an object's members, each with those of its own where they are known. */
export type KeyTree = [name: string, below?: KeyTree][];

export interface Declaration extends Member {
  kind: 'function' | 'value' | 'class' | 'object' | 'instance' | 'type';
  /** The names under which it is exported. `*` is the whole of a CommonJS module. */
  exports: string[];
  members?: Member[];
  /** The decorated fields of a class that start as data, and so are not among `members`. */
  dataFields?: Member[];
  /**
   * The keys of an object or an enum, or the static members of a class. Absent where it may have
   * others too.
   */
  keys?: KeyTree;
  /** What a class extends, or what an instance is made from. */
  parent?: Reference;
  abstract?: true;
  /** How many arguments the class's own constructor needs. */
  needs?: number;
  /** For an interface: its parents and its keys, as in `Request & { user }`. */
  interfaceSummary?: string;
  /** The source text of a type alias; or, as a union, an enum or the items of a constant array. */
  type?: string;
}

/**
 * A name that is imported or re-exported from the module `from`, and is called `as` here. `name` is
 * `*` for the whole module.
 */
export interface Link {
  as: string;
  from: string;
  name: string;
  /** It is `import * as`, and not a `require`. */
  namespace?: true;
  typeOnly?: true;
}

export interface SourceModule {
  declarations: Declaration[];
  imports: Link[];
  /** `export … from`. For `export *`, `as` is empty. */
  reexports: Link[];
  /**
   * Aliases that may lead to a class: `B` for `const B = lib.Base`, `bases.B` for
   * `const bases = { B }`, and `exports.B` for an export with no local name.
   */
  aliases?: (Reference & { name: string })[];
  /** Doc comments above the first declaration that belong to no statement. */
  header: Doc[];
  /** Doc comments that hold an `@` and belong to nothing that could be a handler. */
  loose: Doc[];
  types?: TypeDeclaration[];
  /** The type parameters of its classes and functions, which hide other types of their names. */
  typeParameters?: string[];
  problems: Problem[];
  commonjs?: true;
  /** The names of the constants that it does not export, which have no declaration here. */
  constants?: string[];
  /** It may export names that are not listed here. */
  hidesExports?: true;
  readsCurrentRoute?: true;
  importsHttp?: true;
  /** It may declare a schema with a file in it. */
  mentionsFile?: true;
  /**
   * Its text has no tag, no parent class and no exported instance, so `Sources.glance` did not
   * parse it.
   */
  skipped?: true;
}

/** Where an import leads: to a source of the user's own, into a package, or nowhere. */
export type ResolvedModule =
  | {
      file: string;
      /** The build output that the import names, of which `file` is the source. */
      built?: string;
      /** The import goes by the name of a package of the user's own. */
      byName?: true;
    }
  | 'package'
  | undefined;

export interface Resolution {
  target?: ResolvedModule;
  /**
   * The path that the import names, where that is in the user's own code but has no source file, as
   * with build output.
   */
  lacksSource?: string;
}

/** How the generated files could import from a file of another package or project. */
export interface EntryPoints {
  /** The package's name. */
  name?: string;
  /** The app lists it in its package.json. */
  isListed: boolean;
  /**
   * The package specifiers, such as `@shop/base/guards`, that may resolve to the file or re-export
   * it.
   */
  specifiers: string[];
  /** The app and the package are both compiled, so the app cannot import the source. */
  needsBuild: boolean;
  /**
   * The file's build output, if the same relative path leads there from the generated files and
   * from their build.
   */
  built?: string;
}

export const SHARED_TAGS = ['bind', 'provides'] as const;
export type SharedTag = (typeof SHARED_TAGS)[number];

/** The project's files, as the route table's builder sees them. */
export interface Sources {
  /** The files under `path`, sorted. */
  controllers: string[];
  /** The files under `middleware.paths`, sorted. */
  middleware: string[];
  /** A file in the output folder, for asking what generated code can import. */
  outFile: string;
  /** A file's declarations, or a `skipped` module where it cannot hold a route by itself. */
  glance(file: string): SourceModule;
  read(file: string): SourceModule;
  /** The hash of the module that `read` gives, or without `isRead` of the one that `glance` gives. It decodes neither. */
  hashOf?(file: string, isRead: boolean): string;
  /**
   * Whether a file's text contains `@bind` or `@provides`, the tags that affect other files'
   * routes.
   */
  mentions?(file: string, tag: SharedTag): boolean;
  /** Some file of the app, scanned or not, that exports a constant of this name. */
  exporterOf?(constant: string): string | undefined;
  /**
   * Resolves an import to its source file. Build output changes the result only where the source is
   * missing.
   */
  resolve(from: string, specifier: string): ResolvedModule;
  lacksSource(from: string, specifier: string): Resolution['lacksSource'];
  /**
   * How generated code can import from a file of another package. Undefined for a file of the app
   * itself.
   */
  entryPoints(file: string): EntryPoints | undefined;
  /**
   * The index of `folder` among the folders that contain `file`, outermost first and with links
   * resolved. Undefined if it does not contain the file.
   */
  depthOf(file: string, folder: string): number | undefined;
  /** The route.ini files that apply to a file, outer folder first. */
  folderDocs(file: string): { file: string; doc: Doc }[];
}
