import { SyntaxKind, type TypeNode as SyntaxOfType } from 'native-typescript/ast';
import { all, SymbolFlags, type Symbol as TypeSymbol, type Type } from 'native-typescript/sync';
import type { OpaqueNode, TypeNode } from '../../../model/types/graph.js';
import {
  originOfPath,
  textOf,
  type Asking,
  type Declarations,
  type Syntax,
} from './declarations.js';
import { SharedAnswers } from './shared-answers.js';

/*
 * The checker forgets how a type was written: `Email` is just `string` to it, and a union is sorted.
 * So the source is walked beside each type, for the names of aliases, their tags and the order of
 * members. It is only a guide: what a type is always comes from the checker.
 */

/** The arguments of the generic declarations around a node, by type parameter. */
export type Bindings = ReadonlyMap<Syntax, Written>;

export interface Written {
  node: Syntax;
  bindings: Bindings;
  /** Set for an inferred type argument, which has no syntax of its own, so `node` is to be ignored. */
  known?: { type: Type; node: TypeNode };
}

export type Form =
  | { kind: 'union' | 'intersection' | 'tuple'; members: Written[] }
  /** An array of `inner`, or something made from it, as by `Partial`. */
  | { kind: 'array' | 'derived'; inner: Written }
  | { kind: 'record'; key: Written; inner: Written }
  /** `User['id']`, with the declaration of that field. */
  | { kind: 'field'; declaration: Syntax }
  | { kind: 'name'; symbol: TypeSymbol; declarations: Syntax[]; args: Written[] }
  | { kind: 'known'; node: TypeNode }
  | { kind: 'other' };

export const NO_BINDINGS: Bindings = new Map();

const WRAPPERS = new Set([
  SyntaxKind.ParenthesizedType,
  SyntaxKind.OptionalType,
  SyntaxKind.NamedTupleMember,
  SyntaxKind.JSDocTypeExpression,
  SyntaxKind.JSDocNullableType,
  SyntaxKind.JSDocNonNullableType,
  SyntaxKind.JSDocOptionalType,
]);

const REFERENCES = new Set([
  SyntaxKind.TypeReference,
  SyntaxKind.ExpressionWithTypeArguments,
  SyntaxKind.ImportType,
  SyntaxKind.TypeQuery,
]);

const DECLARES_TYPE =
  SymbolFlags.TypeAlias | SymbolFlags.Interface | SymbolFlags.Class | SymbolFlags.Enum;

/** What is written at `node`, unless it is a keyword, which has nothing to add to its type. */
export function writtenAt(node: Syntax | undefined, bindings: Bindings): Written | undefined {
  const isKeyword =
    node && node.kind >= SyntaxKind.FirstKeyword && node.kind <= SyntaxKind.LastKeyword;
  return node && !isKeyword ? { node, bindings } : undefined;
}

export function bind(
  declarations: readonly Syntax[],
  args: readonly (Written | undefined)[],
  outer = NO_BINDINGS,
): Bindings {
  if (args.length === 0) return outer;
  const bindings = new Map(outer);
  for (const { typeParameters } of declarations) {
    typeParameters?.forEach((parameter, index) => {
      if (args[index]) bindings.set(parameter, args[index]);
    });
  }
  return bindings;
}

export class WrittenForms {
  // A field is read again for each type that inherits or maps it.
  readonly #types = new SharedAnswers((node: Syntax) =>
    this.declarations.checker.getTypeFromTypeNode.gen(node as SyntaxOfType),
  );
  readonly #symbols = new SharedAnswers((name: Syntax) => this.declarations.symbolAt(name));
  readonly #complete = new Set<Syntax>();

  constructor(private readonly declarations: Declarations) {}

  *typeOf({ node, known }: Written): Asking<Type> {
    return known?.type ?? (yield* this.#types.get(node));
  }

  /**
   * Skips parentheses and substitutes type parameters. Returns the syntax that results, and its
   * form.
   */
  *open({ node, bindings, known }: Written): Asking<[Written, Form]> {
    if (known)
      return [
        { node, bindings, known },
        { kind: 'known', node: known.node },
      ];
    while (WRAPPERS.has(node.kind) || node.operator === SyntaxKind.ReadonlyKeyword)
      node = node.type!;
    const written = { node, bindings };
    const inner = (child: Syntax): Written => ({ node: child, bindings });
    switch (node.kind) {
      case SyntaxKind.UnionType:
        return [written, { kind: 'union', members: node.types!.map(inner) }];
      case SyntaxKind.IntersectionType:
        return [written, { kind: 'intersection', members: node.types!.map(inner) }];
      case SyntaxKind.TupleType:
        return [written, { kind: 'tuple', members: node.elements!.map(inner) }];
      case SyntaxKind.ArrayType:
        return [written, { kind: 'array', inner: inner(node.elementType!) }];
      case SyntaxKind.MappedType:
        return [
          written,
          node.type
            ? {
                kind: 'record',
                key: inner(node.typeParameter!.constraint!),
                inner: inner(node.type),
              }
            : { kind: 'other' },
        ];
      case SyntaxKind.IndexedAccessType:
        return [written, yield* this.#field(node)];
      default:
        return REFERENCES.has(node.kind)
          ? yield* this.#reference(written)
          : [written, { kind: 'other' }];
    }
  }

  /** The `Record` that a form is, or that it is made from, as `Partial<Record<K, V>>` is. */
  *recordIn(start: Form | undefined): Asking<Extract<Form, { kind: 'record' }> | undefined> {
    for (let form = start, depth = 0; form && depth < 8; depth++) {
      if (form.kind === 'record') return form;
      const next: Written | undefined =
        form.kind === 'name'
          ? writtenAt(form.declarations[0]?.type, bind(form.declarations, form.args))
          : form.kind === 'derived'
            ? form.inner
            : undefined;
      form = next && (yield* this.open(next))[1];
    }
    return undefined;
  }

  *#field({ objectType, indexType }: Syntax): Asking<Form> {
    const key = indexType!.literal?.text;
    if (key === undefined) return { kind: 'other' };
    const holder = yield* this.typeOf({ node: objectType!, bindings: NO_BINDINGS });
    const property = yield* holder.getProperty.gen(key);
    const [declaration, other] = property ? this.declarations.of(property) : [];
    return declaration && !other ? { kind: 'field', declaration } : { kind: 'other' };
  }

  *#reference(written: Written): Asking<[Written, Form]> {
    const { node, bindings } = written;
    const name = node.typeName ?? node.qualifier ?? node.expression;
    const symbol = name && (yield* this.#symbols.get(name));
    if (!symbol || !(symbol.flags & (DECLARES_TYPE | SymbolFlags.TypeParameter)))
      return [written, { kind: 'other' }];

    const args = [...(node.typeArguments ?? [])].map((arg) => ({ node: arg, bindings }));
    if (this.declarations.originOf(symbol) === 'language') {
      const [first, second] = args;
      if (!first) return [written, { kind: 'other' }];
      if (symbol.name === 'Record' && second)
        return [written, { kind: 'record', key: first, inner: second }];
      const isArray = /^(?:Readonly)?Array$/.test(symbol.name);
      return [written, { kind: isArray ? 'array' : 'derived', inner: first }];
    }
    const declarations = this.declarations.of(symbol);
    if (!(symbol.flags & SymbolFlags.TypeParameter))
      return [written, { kind: 'name', symbol, declarations, args }];
    const argument = declarations.map((each) => bindings.get(each)).find(Boolean);
    return argument ? yield* this.open(argument) : [written, { kind: 'other' }];
  }

  /**
   * The type arguments in scope for an object type's fields: for `interface A extends Page<User>`,
   * `User` for the parameter of `Page`. `missing` is a parent that cannot be found, which the
   * checker ignores.
   */
  *surroundings(
    starts: readonly Written[],
    declared: readonly Syntax[],
    outer: Bindings,
  ): Asking<{ bindings: Bindings; missing?: OpaqueNode }> {
    let bindings = outer;
    const queue = [...starts];
    const seen = new Set<Syntax>();
    const enter = (declarations: readonly Syntax[], own: Bindings): Syntax[] => {
      const fresh = declarations.filter((each) => !seen.has(each) && seen.add(each));
      const parents = fresh.flatMap(({ heritageClauses = [] }) =>
        [...heritageClauses].flatMap((clause) =>
          textOf(clause).startsWith('implements') ? [] : [...clause.types!],
        ),
      );
      for (const node of [...parents, ...fresh.flatMap(({ type }) => type ?? [])])
        queue.push({ node, bindings: own });
      return parents;
    };
    const parents = enter(declared, outer);
    for (const next of queue) {
      const [, form] = yield* this.open(next);
      if (form.kind === 'intersection' || form.kind === 'union') queue.push(...form.members);
      else if (form.kind === 'derived') queue.push(form.inner);
      else if (form.kind === 'name') {
        bindings = bind(form.declarations, form.args, bindings);
        parents.push(...enter(form.declarations, bind(form.declarations, form.args)));
      }
    }
    for (const parent of parents) {
      const missing = yield* this.missingIn(parent);
      if (missing) return { bindings, missing };
    }
    return { bindings };
  }

  /**
   * Finds an unresolved name in an annotation. The checker's type hides it: `Omit<Missing, 'id'>`
   * accepts anything.
   */
  *missingIn(start: Syntax, seen = new Set<Syntax>()): Asking<OpaqueNode | undefined> {
    if (this.#complete.has(start) || originOfPath(start.getSourceFile().fileName) !== 'project')
      return undefined;
    const references: Syntax[] = [];
    const visit = (node: Syntax): undefined => {
      // The fields of an object are looked at one by one, when they are read.
      if (node.kind === SyntaxKind.TypeLiteral || node.parameters) return;
      node.forEachChild((child) => visit(child));
      if (REFERENCES.has(node.kind)) references.push(node);
    };
    visit(start);
    if (references.length === 0) return undefined;
    const types = yield* all(
      ...references.map((node) => this.typeOf({ node, bindings: NO_BINDINGS })),
    );
    const missing = references.find((_, index) => types[index]!.isErrorType());
    if (!missing) return void this.#complete.add(start);
    // An alias of what is missing is missing too, and its declaration has the cause.
    const [, form] = yield* this.open({ node: missing, bindings: NO_BINDINGS });
    const aliased = form.kind === 'name' ? form.declarations[0]?.type : undefined;
    const cause =
      aliased && !seen.has(aliased) ? yield* this.missingIn(aliased, seen.add(aliased)) : undefined;
    const place = this.declarations.placeOf(missing);
    return cause ?? { kind: 'opaque', reason: 'unresolved', name: textOf(missing), place };
  }
}
