import type { Type } from 'native-typescript/sync';
import type { Field, TypeNode } from '../../../model/types/graph.js';
import type { Annotations } from '../../comments/annotations.js';
import type { Reporting } from './declaration-comments.js';
import type { Asking, Declarations, Syntax } from './declarations.js';
import type { NamedTypes, TypePosition } from './named-types.js';
import type { TypeOrigins } from './type-origins.js';
import type { Bindings, Written, WrittenForms } from './written-forms.js';

/** The part of `GraphReader` that the readers of objects and arrays call back into. */
export interface Reading {
  declarations: Declarations;
  forms: WrittenForms;
  named: NamedTypes;
  origins: TypeOrigins;
  annotations: Annotations;
  read(type: Type, written: Written | undefined, site: TypePosition): Asking<TypeNode>;
  /** Reads the type of a field or an alias, and checks that all the names in it exist. */
  readDeclared(
    type: Type,
    declaration: Syntax,
    bindings: Bindings,
    site: TypePosition,
  ): Asking<TypeNode>;
  /** Applies a declaration's doc comment. */
  annotate(holder: Field, declaration: Syntax, site: TypePosition, reporting: Reporting): void;
}
