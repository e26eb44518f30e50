import type { Literal } from '../model/expression.js';
import type { Fields, FieldsOfShape } from '../model/fields.js';
import type { Mode } from '../model/layer.js';

/** What was written after a tag's name. */
export interface TagArgs {
  /** `(…)` and the bare form replace what is inherited, `{…}` adds to it, `[…]` removes from it. */
  readonly mode: Mode;
  /** The values without a key, as strings, with lists flattened: `'a, b'` and `[a, b]` give two. */
  readonly values: string[];
  /** The values without a key, as written. Unquoted numbers and booleans have their types. */
  readonly positional: Literal[];
  /** The values with a key. Keys are spelled as in the tag's `params`, where it has them. */
  readonly named: Record<string, Literal>;
  /** Everything between the brackets, or the rest of the line. */
  readonly text: string;
  /** What follows the values on their line. */
  readonly prose: string;
  /** A key's value as a list of strings; empty if the key is absent. */
  list(key: string): string[];
  /** A key's value as one string. */
  string(key: string): string | undefined;
}

export interface DraftList {
  /** What this draft itself has added or set. */
  readonly values: readonly string[];
  /** Adds to what is inherited. */
  add(...values: string[]): void;
  /** Replaces what is inherited. */
  replace(...values: string[]): void;
  /** Removes from what is inherited. Removing what is not there is an error. */
  remove(...values: string[]): void;
}

/** Limits class-level middleware to some handlers, by their names. */
export interface HandlerFilter {
  only?: readonly string[];
  except?: readonly string[];
}

/** Middleware can be added and removed but not replaced, so that no guard goes unseen. */
export interface DraftMiddleware {
  /** With `onRequest`, Fastify runs it before the body is read, and other targets refuse it. */
  add(...names: string[] | [...string[], HandlerFilter & { onRequest?: boolean }]): void;
  remove(...names: string[] | [...string[], HandlerFilter]): void;
}

export interface DraftMap<Value> {
  set(key: string, value: Value): void;
  delete(key: string): void;
}

/** Values must be JSON data, since they are written into the route files. */
export interface DraftMeta extends DraftMap<unknown> {
  /** Adds to the list under `key`. */
  add(key: string, ...values: unknown[]): void;
  /** Removes from the list under `key`. */
  remove(key: string, ...values: unknown[]): void;
}

/** What a comment stands on. */
export interface TagSubject {
  /** `class` also stands for an exported object, a file header and a route.ini. */
  readonly kind: 'class' | 'function';
  /** The handler's name, or the name of the controller whose routes are being built. */
  readonly name: string;
  /** The file that holds the comment, from the project's root. */
  readonly file: string;
}

type Lists = { readonly [F in keyof FieldsOfShape<'list'>]: DraftList };
type Logs = { readonly [F in keyof FieldsOfShape<'log'>]: Pick<DraftList, 'add'> };
type Maps = { readonly [F in keyof FieldsOfShape<'map'>]: DraftMap<Fields[F]> };

/** What one comment says about its routes. Tags write to it; outer and inner drafts merge later. */
export interface RouteDraft extends Lists, Logs, Maps, Partial<FieldsOfShape<'value'>> {
  readonly subject: TagSubject;
  readonly middleware: DraftMiddleware;
  readonly meta: DraftMeta;

  /** The routes that `addRoute` has made on this draft. */
  readonly routes: readonly RouteDraft[];
  /** Makes a route, and returns a draft for what belongs to that route alone. */
  addRoute(): RouteDraft;
  /** On a class: serves its routes once more, with what is written to the returned draft. */
  addGroup(): RouteDraft;
  /** On a class: visits each public method, inherited ones too, after that method's own tags. */
  eachHandler(visit: (handler: RouteDraft) => void): void;
  /** Reports a problem at the tag that is being applied. An error stops generation. */
  report(
    message: string,
    options?: { hint?: string; severity?: 'error' | 'warning' | 'note' },
  ): void;
}

/** Any string is allowed beside the choices, so that `scope = 'class'` needs no `as const`. */
type Choice<Name extends string> = Name | (string & {});

/** What a tag's argument names, or else the words that it may be. */
type ArgumentKind =
  | Choice<
      | 'middleware'
      | 'export'
      | 'code'
      | 'token'
      | 'parameter'
      | 'routeParameter'
      | 'handler'
      | 'environment'
      | 'method'
      | 'group'
      | 'version'
    >
  | readonly string[];

/** What an editor shows of a tag, and what it completes, follows and renames in its arguments. */
export interface TagHelp {
  /** A sentence or two, in Markdown. */
  description?: string;
  /** The tag in use, such as `@role admin`. */
  example?: string;
  /** The kind of the values without a key. */
  values?: ArgumentKind;
  /** The kind of each key's values. `*` stands for any other key. */
  keys?: Readonly<Record<string, ArgumentKind>>;
}

/** A tag. Extend it, and list the class under `tags` in the config. */
export abstract class Tag {
  /** What follows the `@`. Case is ignored. */
  abstract name: string;
  declare aliases?: readonly string[];
  /** Where it may stand. Default: both. */
  declare scope?: Choice<'class' | 'function' | 'both'>;
  /** The keys that it takes. Default: any. */
  declare params?: readonly string[];
  /**
   * What is lost when it stands where it has no effect. For a `route` or a `guard` (the default)
   * that is an error, for a `setting` a warning, and `documentation` is left alone.
   */
  declare kind?: Choice<'route' | 'guard' | 'setting' | 'documentation'>;
  /**
   * How its bare form is read: as `words` up to a dash (the default), as a `list` with commas and
   * then prose, or as `text` that is not split.
   */
  declare syntax?: Choice<'words' | 'list' | 'text'>;
  declare help?: TagHelp;

  /** For a name that JSDoc uses too: whether the bare form, followed by `text`, is this tag. */
  claims?(text: string, subject: TagSubject, name: string): boolean;

  abstract apply(draft: RouteDraft, args: TagArgs): void;
}

export type TagSource = Tag | (new () => Tag);
