import { SyntaxKind } from 'native-typescript/ast';
import type { Type } from 'native-typescript/sync';
import type { Place } from '../../../model/problem.js';
import type { Flaw, NamedType, TypeNode } from '../../../model/types/graph.js';
import { camelCase, capitalize } from '../../../text/words.js';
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
  flaws: Flaw[];
  /** The objects and arrays around what is being read, with an id once one turns out to hold itself. */
  open: Map<Type, { site: Site; id?: string }>;
  /** Those that did, and have been read. */
  hoisted: Map<Type, string>;
  /** How many more types may be read for it. */
  budget: number;
}

/** Where a type is met. */
export interface Site {
  owner: Owner;
  /** The nearest field or alias around it. */
  declaration?: Syntax;
  /** It is the whole of its owner, and so must not be given the owner's name. */
  isWhole?: boolean;
  /** How many instances it is a type argument of. */
  inInstances?: number;
}

interface Label {
  id: string;
  name: string;
  /** How deeply its type arguments nest. */
  depth: number;
}

/** A generic type whose arguments nest deeper than this is taken to grow without end, as `Nest<T[]>` does. */
const DEEPEST_ARGUMENTS = 6;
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
    flaws: [],
    open: new Map(),
    hoisted: new Map(),
    budget: TYPES_PER_OWNER,
  };
}

/** Gives named types their ids, and keeps those that have been met. */
export class NamedTypes {
  readonly all = new Map<string, NamedType>();
  readonly #depths = new Map<string, number>();
  #unread: Unread[] = [];

  constructor(private readonly declarations: Declarations) {}

  takeUnread(): Unread[] {
    return this.#unread.splice(0);
  }

  placeOf({ declaration }: Site): Place | undefined {
    return declaration && this.declarations.placeOf(declaration.name ?? declaration);
  }

  /**
   * The node that stands for a declared type with these arguments. Undefined where an argument has no
   * name of its own, or where the type is the one that `site` is defining.
   */
  refer(
    unread: Omit<Unread, 'named'>,
    args: readonly TypeNode[],
    site: Site,
  ): TypeNode | undefined {
    const [declaration] = unread.declarations;
    const labels = args.flatMap((arg) => this.#labelOf(arg) ?? []);
    if (!declaration?.name || labels.length < args.length) return undefined;
    const file = this.declarations.fileOf(declaration);
    const isInPackage = file.includes('node_modules/');
    const path = pathTo(declaration);
    let id = `${file}#${path.join('.')}`;
    let name = isInPackage ? path.at(-1)! : path.filter((part) => !/^\d/.test(part)).join('');
    const depth = Math.max(0, ...labels.map((label) => label.depth + 1));
    if (depth > DEEPEST_ARGUMENTS)
      return { kind: 'opaque', reason: 'endless', name, place: this.placeOf(site) };
    if (labels.length > 0) {
      id += `<${labels.map((label) => label.id).join(',')}>`;
      name += `Of${labels.map((label) => label.name).join('And')}`;
    }
    if (site.isWhole && id === site.owner.id) return undefined;
    if (!this.all.has(id)) {
      const shown = file.replace(/.*node_modules\//, '');
      const named: NamedType = { id, name, file: shown, type: { kind: 'never' } };
      this.all.set(id, named);
      this.#depths.set(id, depth);
      this.#unread.push({ ...unread, named });
    }
    return { kind: 'ref', id };
  }

  /** Names a type without a name, which holds itself. */
  hoist({ owner, declaration }: Site): string {
    const field = capitalize(camelCase(declaration?.name?.text ?? ''));
    const count = [...owner.open.values()].filter(({ id }) => id).length + owner.hoisted.size;
    const id = `${owner.id}~${count}`;
    const name = owner.name + (owner.name.endsWith(field) ? (owner.type ? 'Item' : '') : field);
    this.all.set(id, { id, name, file: owner.file, type: { kind: 'never' } });
    return id;
  }

  #labelOf(node: TypeNode): Label | undefined {
    if (node.constraints) return undefined;
    switch (node.kind) {
      case 'ref':
        return {
          id: node.id,
          name: capitalize(this.all.get(node.id)!.name),
          depth: this.#depths.get(node.id) ?? 0,
        };
      case 'literal': {
        const name = capitalize(camelCase(String(node.value).replace(/^-/, 'minus ')));
        return { id: JSON.stringify(node.value) + (node.bigint ? 'n' : ''), name, depth: 0 };
      }
      case 'array': {
        const item = this.#labelOf(node.item);
        return item && { id: `(${item.id})[]`, name: `${item.name}List`, depth: item.depth + 1 };
      }
      case 'union': {
        const members = node.members.flatMap((member) => this.#labelOf(member) ?? []);
        if (members.length < node.members.length || members.length > 3) return undefined;
        return {
          id: members.map(({ id }) => id).join('|'),
          name: members.map(({ name }) => name).join('Or'),
          depth: Math.max(...members.map(({ depth }) => depth)),
        };
      }
      default:
        return Object.keys(node).length === 1
          ? { id: node.kind, name: capitalize(node.kind), depth: 0 }
          : undefined;
    }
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
