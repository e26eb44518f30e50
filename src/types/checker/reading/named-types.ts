import { SyntaxKind } from 'native-typescript/ast';
import type { Type } from 'native-typescript/sync';
import type { Place } from '../../../model/problem.js';
import type { TagIssue, NamedType, SchemaUse, TypeNode } from '../../../model/types/graph.js';
import { camelCase, capitalize } from '../../../text/words.js';
import { isEndless, labelWith } from '../../generic-names.js';
import type { Declarations, Syntax } from './declarations.js';
import type { Bindings } from './written-forms.js';

/** A named type that has been met, and is still to be read. */
export interface Unread {
  named: NamedType;
  type: Type;
  declarations: Syntax[];
  bindings: Bindings;
}

/** The named type, or the signature, that is being read. */
export interface Owner {
  id: string;
  name: string;
  file: string;
  /** Absent for a signature, which nothing can refer to. */
  type?: Type;
  issues: TagIssue[];
  schemas: SchemaUse[];
  /**
   * The enclosing object and array types that are still being read. One gets an id when it turns
   * out to be recursive.
   */
  open: Map<Type, { site: TypePosition; id?: string }>;
  /** The ids of the anonymous recursive types that have been read. */
  hoisted: Map<Type, string>;
  /** How many more types may be read for this owner before it counts as infinite. */
  budget: number;
}

/** Where a type occurs in the named type or signature that is being read. */
export interface TypePosition {
  owner: Owner;
  /** The nearest field or alias around it. */
  declaration?: Syntax;
  /** The type is the owner's own definition, so it must be expanded and not refer back to the owner. */
  isWhole?: boolean;
  /** How deep it is nested in the type arguments of classes: 2 for `A` in `Box<Box<A>>`. */
  inInstances?: number;
  /** It is the key of a record, whose aliases are read in place. */
  isKey?: boolean;
}

const TYPES_PER_OWNER = 50_000;

export function ownerOf(
  { id, name, file }: Pick<NamedType, 'id' | 'name' | 'file'>,
  type?: Type,
): Owner {
  return {
    id,
    name,
    file,
    type,
    issues: [],
    schemas: [],
    open: new Map(),
    hoisted: new Map(),
    budget: TYPES_PER_OWNER,
  };
}

/** Gives named types their ids, and keeps those that have been met. */
export class NamedTypes {
  readonly all = new Map<string, NamedType>();
  #unread: Unread[] = [];

  constructor(private readonly declarations: Declarations) {}

  takeUnread(): Unread[] {
    return this.#unread.splice(0);
  }

  placeOf({ declaration }: TypePosition): Place | undefined {
    return declaration && this.declarations.placeOf(declaration.name ?? declaration);
  }

  /**
   * The node that stands for a declared type with these arguments. Undefined where an argument has no
   * name of its own, or where the type is the one that `site` is defining.
   */
  refer(
    unread: Omit<Unread, 'named'>,
    args: readonly TypeNode[],
    site: TypePosition,
  ): TypeNode | undefined {
    const [declaration] = unread.declarations;
    if (!declaration?.name) return undefined;
    const file = this.declarations.fileOf(declaration);
    const isInPackage = file.includes('node_modules/');
    const path = pathTo(declaration);
    const bare = {
      id: `${file}#${path.join('.')}`,
      name: isInPackage ? path.at(-1)! : path.filter((part) => !/^\d/.test(part)).join(''),
    };
    const label = labelWith(bare, args, this.all);
    if (!label) return undefined;
    const { id, name } = label;
    if (isEndless(id))
      return { kind: 'opaque', reason: 'endless', name: bare.name, place: this.placeOf(site) };
    if (site.isWhole && id === site.owner.id) return undefined;
    if (!this.all.has(id)) {
      const shown = file.replace(/.*node_modules\//, '');
      const named: NamedType = { id, name, file: shown, type: { kind: 'never' } };
      this.all.set(id, named);
      this.#unread.push({ ...unread, named });
    }
    return { kind: 'ref', id };
  }

  /** Gives an anonymous recursive type an id, so that it can refer to itself. */
  hoist({ owner, declaration }: TypePosition): string {
    const field = capitalize(camelCase(declaration?.name?.text ?? ''));
    const count = [...owner.open.values()].filter(({ id }) => id).length + owner.hoisted.size;
    const id = `${owner.id}~${count}`;
    const name = owner.name + (owner.name.endsWith(field) ? (owner.type ? 'Item' : '') : field);
    this.all.set(id, { id, name, file: owner.file, type: { kind: 'never' } });
    return id;
  }
}

/** A declaration's name after those of its namespaces. One inside a function is told apart by its position. */
function pathTo(declaration: Syntax): string[] {
  const path = [declaration.name!.text!];
  for (let outer = declaration.parent; outer.kind !== SyntaxKind.SourceFile; outer = outer.parent) {
    if (outer.kind === SyntaxKind.Block) path.unshift(String(outer.pos));
    const isNamespace =
      outer.kind === SyntaxKind.ModuleDeclaration && outer.name!.kind === SyntaxKind.Identifier;
    if (isNamespace && outer.name!.text !== 'global') path.unshift(outer.name!.text!);
  }
  return path;
}
