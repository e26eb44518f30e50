import { SyntaxKind } from 'native-typescript/ast';
import {
  SymbolFlags,
  TypeFlags,
  type Symbol as TypeSymbol,
  type Type,
} from 'native-typescript/sync';
import type { Field, TypeNode } from '../../../model/types/graph.js';
import { inFixedOrder, unionOf } from '../../../model/types/union.js';
import { Annotations } from '../../comments/annotations.js';
import { unbranded } from './brands.js';
import { applyComment, type Reporting } from './declaration-comments.js';
import type { Asking, Declarations, Syntax } from './declarations.js';
import { derivationOf, partsOf } from './derived-types.js';
import { isInstance, readInstance } from './instances.js';
import { NamedTypes, ownerOf, type TypePosition, type Unread } from './named-types.js';
import { argumentsOf, builtInOf } from './object-types.js';
import type { Reading } from './reading.js';
import { literalAt, primitiveOf } from './primitives.js';
import { readStructure } from './structures.js';
import { toJsonOf } from './to-json.js';
import { TypeOrigins } from './type-origins.js';
import {
  bind,
  NO_BINDINGS,
  writtenAt,
  WrittenForms,
  type Bindings,
  type Form,
  type Written,
} from './written-forms.js';

/** Anonymous types that nest deeper than this are treated as infinitely recursive. */
const DEEPEST = 40;

/** Reads the checker's types into the graph. */
export class GraphReader implements Reading {
  readonly forms: WrittenForms;
  readonly named: NamedTypes;
  readonly origins: TypeOrigins;
  readonly annotations = new Annotations();

  constructor(readonly declarations: Declarations) {
    this.forms = new WrittenForms(declarations);
    this.named = new NamedTypes(declarations);
    this.origins = new TypeOrigins(declarations, this.forms);
  }

  /** Reads a named type from its declaration, so that it comes out the same wherever it was met. */
  *define({ named, type, declarations, bindings }: Unread): Asking<void> {
    const [declaration] = declarations as [Syntax];
    const site = { owner: ownerOf(named, type), declaration, isWhole: true };
    const members = declarations.flatMap((each) =>
      each.kind === SyntaxKind.EnumDeclaration ? [...each.members!] : [],
    );
    if (members.length > 0) {
      const nodes: TypeNode[] = [];
      for (const member of yield* this.declarations.checker.getTypeAtLocation.gen(members))
        nodes.push((yield* primitiveOf(member)) ?? { kind: 'number' });
      named.type = unionOf(nodes);
    } else if (declaration.type)
      named.type = yield* this.readDeclared(type, declaration, bindings, site);
    else
      named.type = yield* readStructure(type, [], site, this, {
        declared: declarations,
        outer: bindings,
      });
    for (const each of declarations) this.annotate(named, each, site, 'all');
    named.issues = site.owner.issues;
    named.schemas = site.owner.schemas;
  }

  annotate(
    holder: Field,
    declaration: Syntax,
    { owner }: TypePosition,
    reporting: Reporting,
  ): void {
    applyComment(holder, declaration, owner.issues, reporting, this);
  }

  *readDeclared(
    type: Type,
    declaration: Syntax,
    bindings: Bindings,
    site: TypePosition,
  ): Asking<TypeNode> {
    const written = writtenAt(declaration.type, bindings);
    if (!written) return yield* this.read(type, undefined, site);
    site.owner.schemas.push(...(yield* this.origins.schemasOf(declaration)));
    return (
      (yield* this.forms.missingIn(declaration.type!)) ?? (yield* this.read(type, written, site))
    );
  }

  *read(type: Type, guide: Written | undefined, site: TypePosition): Asking<TypeNode> {
    if (--site.owner.budget < 0 || site.owner.open.size > DEEPEST) {
      site.owner.budget = 0;
      return {
        kind: 'opaque',
        reason: 'endless',
        name: site.owner.name,
        place: this.named.placeOf(site),
      };
    }
    if (!guide) return yield* this.#describe(type, [], site);
    const opened = yield* this.forms.open(guide);
    const [written, form] = opened;
    const own = yield* this.forms.typeOf(written);
    if (own === type) return yield* this.#asWritten(type, opened, site, true);

    // The type differs from its annotation. Either it has more members, as `a?: string` adds
    // `undefined`, or it was transformed, as by a mapped type. The members that are written are
    // matched first.
    const rest = new Set(yield* partsOf(type));
    const nodes: TypeNode[] = [];
    const unmatched: Written[] = [];
    const candidates = [written, ...(form.kind === 'union' ? form.members : [])];
    for (const candidate of candidates) {
      const member = yield* this.forms.open(candidate);
      const memberType = yield* this.forms.typeOf(member[0]);
      const parts = yield* partsOf(memberType);
      if (parts.every((part) => rest.has(part))) {
        nodes.push(yield* this.#asWritten(memberType, member, site, true));
        for (const part of parts) rest.delete(part);
        if (candidate === written) break;
      } else if (candidate !== written) unmatched.push(candidate);
    }
    if (nodes.length === 0 && form.kind !== 'union')
      return yield* this.#asWritten(type, opened, site, false);
    return unionOf([
      ...nodes,
      ...(yield* this.#members([...rest], unmatched.length === 1 ? unmatched[0] : undefined, site)),
    ]);
  }

  /**
   * Reads a type guided by its annotation. Without `isExact`, the annotation is of a type that this
   * one was derived from.
   */
  *#asWritten(
    type: Type,
    opened: [Written, Form],
    site: TypePosition,
    isExact: boolean,
  ): Asking<TypeNode> {
    const [, form] = opened;
    if (form.kind === 'union') {
      const nodes: TypeNode[] = [];
      for (const member of form.members) nodes.push(yield* this.#written(member, site));
      return unionOf(nodes);
    }
    if (form.kind === 'derived') {
      // The awaited type of `Promise<Issue>` is `Issue` itself, and `Partial<Issue>` is a new one.
      const isNew =
        (type.isObjectType() && !type.isTypeReference()) || (yield* isInstance(type, this));
      if (!isNew || (yield* this.forms.typeOf((yield* this.forms.open(form.inner))[0])) === type)
        return yield* this.read(type, form.inner, site);
    }
    if (form.kind === 'known' && isExact) return structuredClone(form.node);
    if (form.kind === 'field')
      return yield* this.#inlined(type, form.declaration, NO_BINDINGS, site);
    if (form.kind !== 'name') return yield* this.#describe(type, opened, site);

    const { symbol, declarations, args } = form;
    const [alias] =
      symbol.flags & SymbolFlags.TypeAlias ? declarations.filter((each) => each.type) : [];
    if (!alias && !(symbol.flags & SymbolFlags.Enum))
      return yield* this.#describe(type, opened, site);
    const bindings = bind(declarations, args);
    const isOwn = this.declarations.originOf(symbol) === 'project';
    if (isExact && !site.isKey && (isOwn || !alias?.typeParameters?.length)) {
      const nodes: TypeNode[] = [];
      for (const arg of args) nodes.push(yield* this.#written(arg, { ...site, isWhole: false }));
      const ref = this.named.refer(
        { type, declarations: alias ? [alias] : declarations, bindings },
        nodes,
        site,
      );
      if (ref) return ref;
    }
    let named: TypeNode | undefined;
    if (!isExact) {
      // Inside a generic declaration, the alias name is used only if the checker reports the same
      // alias.
      const parts = yield* partsOf(type);
      if ((yield* type.getAliasSymbol.gen()) === symbol)
        named = yield* this.#byAlias(type, symbol, args, site);
      else if (parts.length > 1) {
        for (const part of parts) {
          if ((yield* part.getAliasSymbol.gen()) === symbol)
            return unionOf(yield* this.#members(parts, opened[0], site));
        }
      }
    }
    return (
      named ??
      (alias
        ? yield* this.#inlined(type, alias, bindings, site)
        : yield* this.#describe(type, [], site))
    );
  }

  /** Reads the type of an annotation, such as a type argument, asking the checker for it first. */
  *#written(guide: Written, site: TypePosition): Asking<TypeNode> {
    const [written] = yield* this.forms.open(guide);
    return (
      literalAt(written.node) ??
      (yield* this.read(yield* this.forms.typeOf(written), written, site))
    );
  }

  /** Reads a type in place, with the constraints of the alias or field that it comes from. */
  *#inlined(
    type: Type,
    declaration: Syntax,
    bindings: Bindings,
    site: TypePosition,
  ): Asking<TypeNode> {
    const node = yield* this.read(type, writtenAt(declaration.type, bindings), site);
    this.annotate(
      { name: declaration.name?.text ?? '', type: node },
      declaration,
      site,
      site.isKey ? 'notes' : 'none',
    );
    return node;
  }

  /** Reads the members of a union that its annotation does not list, in a deterministic order. */
  *#members(
    types: readonly Type[],
    guide: Written | undefined,
    site: TypePosition,
  ): Asking<TypeNode[]> {
    const nodes: TypeNode[] = [];
    const inner = { ...site, isWhole: site.isWhole && types.length === 1 };
    for (const type of types)
      nodes.push(yield* this.read(type, type.isObjectType() ? guide : undefined, inner));
    return inFixedOrder(nodes);
  }

  *#byAlias(
    type: Type,
    symbol: TypeSymbol,
    args: readonly Written[],
    site: TypePosition,
  ): Asking<TypeNode | undefined> {
    const types = yield* type.getAliasTypeArguments.gen();
    // A library's generic alias, such as `Partial<User>` or `z.infer<…>`, is not kept as the type's
    // name.
    if (types.length > 0 && this.declarations.originOf(symbol) !== 'project') return undefined;
    return yield* this.#refer(type, symbol, types, args, site);
  }

  *#refer(
    type: Type,
    symbol: TypeSymbol,
    types: readonly Type[],
    args: readonly Written[],
    site: TypePosition,
  ): Asking<TypeNode | undefined> {
    const declarations = this.declarations
      .of(symbol)
      .filter(
        ({ kind }) =>
          kind !== SyntaxKind.VariableDeclaration &&
          kind !== SyntaxKind.ModuleDeclaration &&
          kind !== SyntaxKind.FunctionDeclaration,
      );
    const nodes: TypeNode[] = [];
    for (const [index, arg] of types.entries())
      nodes.push(yield* this.read(arg, args[index], { ...site, isWhole: false }));
    // Inferred type arguments have no annotation, so they get stand-in ones. A named type then
    // reads the same either way.
    const guides = nodes.map(
      (node, index) =>
        args[index] ?? {
          node: declarations[0]!,
          bindings: NO_BINDINGS,
          known: { type: types[index]!, node },
        },
    );
    return this.named.refer(
      { type, declarations, bindings: bind(declarations, guides) },
      nodes,
      site,
    );
  }

  /** Reads a type by what the checker says of it. */
  *#describe(type: Type, opened: [Written?, Form?], site: TypePosition): Asking<TypeNode> {
    const { checker } = this.declarations;
    const [written, form] = opened;
    const simple = (yield* primitiveOf(type)) ?? (yield* builtInOf(type, this));
    if (simple?.kind === 'opaque') simple.place = this.named.placeOf(site);
    if (simple) return simple;

    const alias = site.isWhole || site.isKey ? undefined : yield* type.getAliasSymbol.gen();
    const isKnown = site.owner.open.has(type) || site.owner.hoisted.has(type);
    const aliased =
      alias && !isKnown && (!written || form?.kind === 'name')
        ? yield* this.#byAlias(type, alias, [], site)
        : undefined;
    if (aliased) return aliased;
    if (type.isUnionType())
      return unionOf(yield* this.#members(yield* partsOf(type), written, site));
    if (type.isIntersectionType()) {
      // An impossible intersection, such as `{ a: 1 } & { a: 2 }`, looks like an empty object until
      // it is reduced to `never`.
      const reduced = yield* type.getReducedType.gen();
      if (reduced !== type) return yield* this.read(reduced, undefined, site);
      return (
        (yield* unbranded(type, form, site, this)) ??
        (yield* readStructure(type, opened, site, this))
      );
    }
    if (!type.isObjectType()) {
      const bound = yield* checker.getBaseConstraintOfType.gen(type);
      if (bound && bound !== type && !(bound.flags & TypeFlags.Unknown))
        return yield* this.read(bound, undefined, site);
      const name = yield* checker.typeToString.gen(type);
      return { kind: 'opaque', reason: 'generic', name, place: this.named.placeOf(site) };
    }

    const symbol = yield* type.getSymbol.gen();
    const isDeclared =
      symbol &&
      symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) &&
      (type.isClassOrInterface() || type.isTypeReference());
    if (!isDeclared || this.declarations.originOf(symbol) === 'language')
      return yield* readStructure(type, opened, site, this);
    const args = form?.kind === 'name' && form.symbol === symbol ? form.args : [];
    const isOpaque = yield* isInstance(type, this);
    if (isOpaque && !(yield* toJsonOf(type, this)))
      return yield* readInstance(type, args, site, this);
    // Of the classes with toJSON, only the project's models keep their names.
    const isNamed =
      !isOpaque ||
      (this.declarations.originOf(symbol) === 'project' &&
        (yield* derivationOf(type, this)).isModel);
    return (
      (isKnown || !isNamed
        ? undefined
        : yield* this.#refer(type, symbol, yield* argumentsOf(type, this), args, site)) ??
      (yield* readStructure(type, opened, site, this))
    );
  }
}
