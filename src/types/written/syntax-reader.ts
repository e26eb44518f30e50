import type { Field, NamedType, TypeNode } from '../../model/types/graph.js';
import type { FieldSyntax, TypeDeclaration, TypeSyntax } from '../../model/types/syntax.js';
import { fieldOf, unionOf, withoutUndefined } from '../../model/types/union.js';
import { Annotations } from '../comments/annotations.js';
import { isKeyword, primitiveNamed, type TypeLookup } from './type-names.js';

/**
 * Thrown for any type that needs the checker. That includes invalid types, since the checker words
 * the error.
 */
export const NEEDS_CHECKER = new Error('This type takes the checker.');

/**
 * How deep `A['b']`, `extends`, `Partial`, `Pick` and `Omit` may nest. The limit also ends a cycle
 * among them.
 */
const DEEPEST = 24;

/**
 * The scope of a piece of type syntax: its file, and the type arguments of the generic declaration
 * around it.
 */
export interface Scope {
  file: string;
  args?: Map<string, [TypeSyntax, Scope]>;
}

/** A declaration, and the scope inside it. */
export interface ScopedDeclaration {
  declaration: TypeDeclaration;
  scope: Scope;
}

interface FieldAt {
  field: FieldSyntax;
  scope: Scope;
  optional: boolean;
  /** It came through `Partial`, `Readonly`, `Pick` or `Omit`. */
  isMapped?: true;
}

export function giveUp(): never {
  throw NEEDS_CHECKER;
}

function keysIn(syntax: TypeSyntax): string[] {
  if (typeof syntax === 'string') return giveUp();
  if (syntax.kind === 'union') return syntax.members.flatMap(keysIn);
  const key = syntax.kind === 'literal' ? syntax.value : undefined;
  // To the compiler, the key 1 is not the key '1'.
  return typeof key === 'string' && !/^\d/.test(key) ? [key] : giveUp();
}

function isBrand(syntax: TypeSyntax): boolean {
  return (
    typeof syntax === 'object' &&
    syntax.kind === 'object' &&
    syntax.fields.every(({ name }) => name.startsWith('_'))
  );
}

/**
 * Reads the commonest types from their syntax: primitives, literals, unions, arrays, objects and their
 * intersections, enums, generics, `Date`, `File`, `Record<string, T>`, `Partial`, `Readonly`, `Pick` and
 * `Omit`. It gives what the checker would, or gives up.
 */
export class SyntaxReader {
  readonly annotations = new Annotations();
  #nesting = 0;

  constructor(
    private readonly find: (file: string, name: string, isList?: boolean) => TypeLookup,
    /** Notes that a named type is used with these arguments, and returns its id. */
    private readonly refer: (use: ScopedDeclaration, args: TypeNode[]) => string,
  ) {}

  define(named: NamedType, { declaration, scope }: ScopedDeclaration): void {
    named.type = this.read(declaration.type, scope);
    if (declaration.comment) this.annotations.add(named, declaration.comment, giveUp);
  }

  read(syntax: TypeSyntax, scope: Scope): TypeNode {
    if (typeof syntax === 'string') return this.#name(syntax, scope);
    switch (syntax.kind) {
      case 'literal':
        return { kind: 'literal', value: syntax.value };
      case 'array':
        return { kind: 'array', item: this.read(syntax.item, scope) };
      case 'record':
        return this.#record(syntax.value, scope);
      case 'union':
        return unionOf(this.#all(syntax.members, scope));
      case 'tuple':
        return {
          kind: 'tuple',
          items: this.#all(syntax.members, scope),
          required: syntax.members.length,
        };
      case 'intersection': {
        const [base, brand, other] = syntax.members;
        if ((base === 'string' || base === 'number') && isBrand(brand!) && !other)
          return { kind: base };
        break;
      }
      case 'items': {
        const list = this.#use(this.find(scope.file, syntax.of, true), [], scope);
        return this.read(list.declaration.type, list.scope);
      }
      case 'field': {
        const found = this.#fieldsOf(syntax.of, scope, 0).find(
          ({ field }) => field.name === syntax.name,
        );
        const { type, optional } = found ? this.#field(found) : giveUp();
        return optional ? unionOf([type, { kind: 'undefined' }]) : type;
      }
      case 'generic': {
        const { name, args } = syntax;
        const found = this.find(scope.file, name);
        if (found !== 'global')
          return {
            kind: 'ref',
            id: this.refer(this.#use(found, args, scope), this.#all(args, scope)),
          };
        const [first, second] = args;
        if (/^(?:Readonly)?Array$/.test(name) && !second)
          return { kind: 'array', item: this.read(first!, scope) };
        if (name === 'Record' && first === 'string' && second) return this.#record(second, scope);
      }
    }
    return {
      kind: 'object',
      fields: this.#fieldsOf(syntax, scope, 0).map((field) => this.#field(field)),
    };
  }

  #all(list: readonly TypeSyntax[], scope: Scope): TypeNode[] {
    return list.map((each) => this.read(each, scope));
  }

  #record(syntax: TypeSyntax, scope: Scope): TypeNode {
    const value = withoutUndefined(this.read(syntax, scope));
    return { kind: 'object', fields: [], index: [{ key: { kind: 'string' }, value }] };
  }

  #name(name: string, scope: Scope): TypeNode {
    if (name === 'null' || name === 'undefined') return { kind: name };
    if (isKeyword(name)) return { kind: primitiveNamed(name)! };
    const argument = scope.args?.get(name);
    if (argument) return this.read(...argument);
    const found = this.find(scope.file, name);
    if (found === undefined && name.includes('.')) return this.#enumMember(name, scope);
    if (found !== 'global') return { kind: 'ref', id: this.refer(this.#use(found, [], scope), []) };
    if (name === 'Date' || name === 'File') return { kind: name === 'Date' ? 'date' : 'file' };
    // Only JSDoc treats `Int` or `UUID` as primitives. In TypeScript they may be global types of
    // the project.
    const kind = /\.[cm]?jsx?$/.test(scope.file) ? primitiveNamed(name) : undefined;
    return kind ? { kind } : giveUp();
  }

  #enumMember(dotted: string, scope: Scope): TypeNode {
    const dot = dotted.lastIndexOf('.');
    const { type, names } = this.#use(
      this.find(scope.file, dotted.slice(0, dot)),
      [],
      scope,
    ).declaration;
    const member =
      names &&
      typeof type === 'object' &&
      type.kind === 'union' &&
      type.members[names.indexOf(dotted.slice(dot + 1))];
    return member ? this.read(member, scope) : giveUp();
  }

  #use(found: TypeLookup, args: readonly TypeSyntax[], outer: Scope): ScopedDeclaration {
    if (typeof found !== 'object') return giveUp();
    const { declaration, file } = found;
    const { parameters = [], isRough } = declaration;
    if (isRough || parameters.length !== args.length) return giveUp();
    if (args.length === 0) return { declaration, scope: { file } };
    return {
      declaration,
      scope: { file, args: new Map(parameters.map((name, at) => [name, [args[at]!, outer]])) },
    };
  }

  #field({ field: { name, type, comment }, scope, optional, isMapped }: FieldAt): Field {
    // `Partial<A>` or `A['b']` inside `A` leads back to the same field.
    if (++this.#nesting > DEEPEST) giveUp();
    const field = fieldOf(name, this.read(type, scope), optional);
    this.#nesting--;
    if (isMapped && field.optional) field.isDerived = true;
    if (comment) this.annotations.add(field, comment, giveUp);
    return field;
  }

  #fieldsOf(syntax: TypeSyntax, scope: Scope, depth: number): FieldAt[] {
    if (depth > DEEPEST) return giveUp();
    const inner = (each: TypeSyntax, where = scope): FieldAt[] =>
      this.#fieldsOf(each, where, depth + 1);
    const declared = (found: TypeLookup, args: TypeSyntax[]): FieldAt[] => {
      const use = this.#use(found, args, scope);
      return inner(use.declaration.type, use.scope);
    };
    if (typeof syntax === 'string') {
      const argument = scope.args?.get(syntax);
      return argument ? inner(...argument) : declared(this.find(scope.file, syntax), []);
    }
    if (syntax.kind === 'object') {
      const own = syntax.fields.map((field) => ({
        field,
        scope,
        optional: field.optional ?? false,
      }));
      if (!syntax.parents) return own;
      const names = new Set(syntax.fields.map(({ name }) => name));
      const inherited = syntax.parents.flatMap((parent) => inner(parent));
      return [
        ...inherited.filter(({ field: { name } }) => !names.has(name) && names.add(name)),
        ...own,
      ];
    }
    if (syntax.kind === 'intersection') {
      const parts = syntax.members.map((member) => inner(member));
      const all = parts.flat();
      // A field that stands twice has the intersection of its types.
      const isSimple = new Set(all.map(({ field }) => field.name)).size === all.length;
      return isSimple && parts.every((part) => part.length > 0) ? all : giveUp();
    }
    if (syntax.kind !== 'generic') return giveUp();
    const found = this.find(scope.file, syntax.name);
    if (found !== 'global') return declared(found, syntax.args);

    const [of, keys] = syntax.args;
    if (!(keys ? /^(?:Pick|Omit)$/ : /^(?:Partial|Readonly)$/).test(syntax.name)) return giveUp();
    const fields = inner(of!);
    for (const each of fields) each.isMapped = true;
    if (syntax.name === 'Partial') for (const each of fields) each.optional = true;
    if (!keys) return fields;
    const names = new Set(keysIn(keys));
    const kept = fields.filter(({ field }) => names.has(field.name) === (syntax.name === 'Pick'));
    return syntax.name === 'Pick' && kept.length < names.size ? giveUp() : kept;
  }
}
