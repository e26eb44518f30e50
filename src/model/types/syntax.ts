/** A type as it is written, as far as it can be read without the checker. A string is a keyword or a name. */
export type TypeSyntax =
  | string
  | { kind: 'literal'; value: string | number | boolean }
  | { kind: 'generic'; name: string; args: TypeSyntax[] }
  | { kind: 'array'; item: TypeSyntax }
  /** `{ [key: string]: T }`. */
  | { kind: 'record'; value: TypeSyntax }
  | { kind: 'union' | 'intersection' | 'tuple'; members: TypeSyntax[] }
  | { kind: 'object'; fields: FieldSyntax[]; parents?: TypeSyntax[] }
  /** `User['id']`. */
  | { kind: 'field'; of: TypeSyntax; name: string }
  /** `(typeof ROLES)[number]`. */
  | { kind: 'items'; of: string }
  | { kind: 'other' };

export interface FieldSyntax {
  name: string;
  type: TypeSyntax;
  optional?: true;
  /** The source text of its doc comment. */
  comment?: string;
}

/** A top-level name that a type can refer to. */
export interface TypeDeclaration {
  name: string;
  exports: string[];
  type: TypeSyntax;
  comment?: string;
  /** The names of its type parameters. */
  parameters?: string[];
  /** For an enum, the names of the members of `type`. */
  names?: string[];
  /** It is an array of literals, and `type` is their union. */
  isList?: true;
  /** `type` says what kind of value it is, but the checker may know more. */
  isRough?: true;
}
