import type { Place } from '../problem.js';
import type { Constraints } from './constraints.js';

/*
 * Declared types as plain data that survives JSON. Nothing here belongs to a compiler, a validator
 * or a document format. A type with a name of its own stands once in a `TypeGraph`, and is reached
 * through a `ref` everywhere else, so no node contains itself.
 */

export type JsonValue =
  string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** What the doc comment of a field or a named type says besides its constraints. */
export interface Notes {
  description?: string;
  /** Each `@example`: its value where it is JSON, and else its text. */
  examples?: JsonValue[];
  deprecated?: true;
  /** As a JSON body would carry it. */
  default?: JsonValue;
}

/** A template literal type, which has one more text than it has holes. */
export interface Template {
  texts: string[];
  holes: (
    'string' | 'number' | 'bigint' | 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize'
  )[];
}

export interface Field extends Notes {
  name: string;
  type: TypeNode;
  /** It has a `?`, or `undefined` is written in its union. `mayBeAbsent` also follows names. */
  optional?: true;
  /**
   * It is optional, and any default of it was not written for this request: it came through a mapped
   * type such as `Partial`, or from a class's initializer.
   */
  isDerived?: true;
  /** Its default is a class's initializer, which says nothing of a result. */
  isInitialized?: true;
  /** It is a getter of a class, which `JSON.stringify` leaves out. */
  accessor?: true;
  /** A mapped type such as `Omit` made it of a getter, so an instance is sent without it. */
  wasAccessor?: true;
}

export interface IndexSignature {
  /** A string, a number, or a string with templates. It is never a ref, and may have constraints. */
  key: TypeNode;
  value: TypeNode;
}

export interface ObjectNode {
  kind: 'object';
  fields: Field[];
  index?: IndexSignature[];
}

export interface TupleNode {
  kind: 'tuple';
  items: TypeNode[];
  /** How many of `items` have to be there. */
  required: number;
  rest?: TypeNode;
  /** The items after `rest`. */
  tail?: TypeNode[];
}

/** What no request can hold. A result may still have it. */
export interface OpaqueNode {
  kind: 'opaque';
  /** An `instance` is of a class of the platform or of a package, or has a `toJSON` method. */
  reason: 'function' | 'symbol' | 'private' | 'instance' | 'generic' | 'endless' | 'unresolved';
  /** The name that was not found, or the type as the compiler prints it; for an instance, its class. */
  name: string;
  /** The package that declares an instance's class. Absent for the language's and the project's own. */
  package?: string;
  /** An instance's type arguments, as in `AsyncIterable<Post>` or `Response<User>`. */
  args?: TypeNode[];
  /** What an instance's `toJSON` returns. */
  json?: TypeNode;
  /** The field or alias that has this type. */
  place?: Place;
}

export type TypeNode = { constraints?: Constraints } & (
  | { kind: 'unknown' | 'never' | 'null' | 'undefined' | 'number' | 'boolean' | 'bigint' }
  /** A `Date`, and a `File` or `Blob`. */
  | { kind: 'date' | 'file' }
  /** A value has to fit all the templates. */
  | { kind: 'string'; templates?: Template[] }
  /** With `bigint`, the value is its digits. */
  | { kind: 'literal'; value: string | number | boolean; bigint?: true }
  | { kind: 'array'; item: TypeNode }
  | { kind: 'union'; members: TypeNode[] }
  | { kind: 'ref'; id: string }
  | TupleNode
  | ObjectNode
  | OpaqueNode
);

/** An interface, class, enum or alias, or one use of a generic one. */
export interface NamedType extends Notes {
  /** Its file and name, with those of its type arguments: the same on every run and machine. */
  id: string;
  /** `User`, or `PageOfUser`. Other types may have it too; `uniqueNames` tells them apart. */
  name: string;
  /** From the project's root, or from the name of its package. */
  file: string;
  type: TypeNode;
  /** The constraint tags in its declaration that were left out of `type`. */
  issues?: TagIssue[];
  schemas?: SchemaUse[];
}

/** A schema from which a type is computed, as by `z.infer<typeof Pay>`. */
export interface SchemaUse {
  /** As it is written after `typeof`. */
  name: string;
  /** It may ask more of a value than its type does. */
  hasRules: boolean;
  /** It gives the type of a parameter, and not that of a field. */
  isWhole: boolean;
}

/** Something in a type that looks like a rule and is not enforced, such as a tag that does not fit. */
export interface TagIssue {
  place: Place;
  message: string;
  hint: string;
  /** Absent for a mistake, whose severity depends on the parameter that has the type. */
  severity?: 'warning' | 'note';
}

/** Named types by id. It holds every type that one of its own refers to. */
export type TypeGraph = ReadonlyMap<string, NamedType>;
