import type { TagIssue, NamedType, SchemaUse, TypeGraph, TypeNode } from './graph.js';

/** A question about a function's signature. Questions and answers are plain data. */
export interface TypeRequest {
  /** The file in which the function is written. */
  file: string;
  /** Where the name of the function, method or property stands. */
  line: number;
  column: number;
  /** A parameter by its position, or the awaited result, declared or inferred. For `text` it is `written`, as it would be read at the top of the file. */
  of: number | 'result' | 'text';
  /** One key of that parameter, where it is destructured. */
  key?: string;
  /** The type's source text, where it is written on the parameter or in a `@param` tag. */
  written?: string;
  /** The export that has the function as a member. It gives a generic parent's type arguments. */
  holder?: { file: string; export: string; member: string; isInstance: boolean };
}

export interface TypeAnswer {
  type: TypeNode;
  /** Every named type that `type` leads to. */
  named: NamedType[];
  /** The issues of tags that are written in the signature itself. */
  issues?: TagIssue[];
  /** The schemas from which the signature's own type is computed. */
  schemas?: SchemaUse[];
}

export function graphOf(answer: TypeAnswer): TypeGraph {
  return new Map(answer.named.map((named) => [named.id, named]));
}

export function requestKey({ file, line, column, of, key, written, holder }: TypeRequest): string {
  const through = holder ? `${holder.file}#${holder.export}.${holder.member}` : '';
  return `${file}:${line}:${column} ${of}.${key ?? ''} ${through} ${written ?? ''}`;
}
