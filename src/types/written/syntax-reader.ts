import type { Field, NamedType, TypeNode } from '../../model/types/graph.js';
import type { FieldSyntax, TypeSyntax } from '../../model/types/syntax.js';
import { fieldOf, unionOf, withoutUndefined } from '../../model/types/union.js';
import { Annotations } from '../comments/annotations.js';
import { isKeyword, primitiveNamed, type DeclaredType, type TypeLookup } from './type-names.js';

/** Thrown at anything that takes the checker, which also has the words for whatever is wrong. */
export const NEEDS_CHECKER = new Error('This type takes the checker.');

/** How deep fields, parents and `Partial`, `Pick` and `Omit` may stack. A circle of them ends here. */
const DEEPEST = 24;

interface FieldAt extends FieldSyntax {
  file: string;
}

function giveUp(): never {
  throw NEEDS_CHECKER;
}

/**
 * Reads the commonest types from their syntax: primitives, literals, unions, arrays, objects, enums,
 * `Date`, `File`, `Record<string, T>`, `Partial`, `Readonly`, `Pick` and `Omit`. It gives what the
 * checker would, or gives up.
 */
export class SyntaxReader {
  readonly annotations = new Annotations();
  #nesting = 0;

  constructor(
    private readonly find: (file: string, name: string, isList?: boolean) => TypeLookup,
    /** Notes that a named type is used, and returns its id. */
    private readonly refer: (declared: DeclaredType) => string,
  ) {}

  define(named: NamedType, { file, declaration }: DeclaredType): void {
    named.type = this.read(declaration.type, file);
    if (declaration.comment) this.annotations.add(named, declaration.comment, giveUp);
  }

  read(syntax: TypeSyntax, file: string): TypeNode {
    if (typeof syntax === 'string') return this.#name(syntax, file);
    switch (syntax.kind) {
      case 'literal':
        return { kind: 'literal', value: syntax.value };
      case 'array':
        return { kind: 'array', item: this.read(syntax.item, file) };
      case 'union':
        return unionOf(syntax.members.map((member) => this.read(member, file)));
      case 'intersection': {
        const [base, ...brands] = syntax.members;
        const isBrand = (brand: TypeSyntax): boolean =>
          typeof brand === 'object' &&
          brand.kind === 'object' &&
          brand.fields.every(({ name }) => name.startsWith('_'));
        const isBranded =
          (base === 'string' || base === 'number') && brands.length === 1 && brands.every(isBrand);
        return isBranded ? { kind: base } : giveUp();
      }
      case 'items': {
        const { declaration, file: home } = this.#declared(this.find(file, syntax.of, true));
        return this.read(declaration.type, home);
      }
      case 'field': {
        const field = this.#fieldsOf(syntax.of, file, 0).find(({ name }) => name === syntax.name);
        const { type, optional } = field ? this.#field(field) : giveUp();
        return optional ? unionOf([type, { kind: 'undefined' }]) : type;
      }
      case 'generic': {
        const [first, second] = syntax.args;
        if (this.find(file, syntax.name) !== 'global') return giveUp();
        if (/^(?:Readonly)?Array$/.test(syntax.name) && !second)
          return { kind: 'array', item: this.read(first!, file) };
        if (syntax.name === 'Record' && first === 'string' && second) {
          const value = withoutUndefined(this.read(second, file));
          return { kind: 'object', fields: [], index: [{ key: { kind: 'string' }, value }] };
        }
      }
    }
    return {
      kind: 'object',
      fields: this.#fieldsOf(syntax, file, 0).map((field) => this.#field(field)),
    };
  }

  #name(name: string, file: string): TypeNode {
    if (name === 'null' || name === 'undefined') return { kind: name };
    const found = isKeyword(name) ? 'global' : this.find(file, name);
    if (found !== 'global') return { kind: 'ref', id: this.refer(this.#declared(found)) };
    if (name === 'Date' || name === 'File') return { kind: name === 'Date' ? 'date' : 'file' };
    // In TypeScript, `Int` or `UUID` may well be a global of the project's.
    const kind = isKeyword(name) || /\.[cm]?jsx?$/.test(file) ? primitiveNamed(name) : undefined;
    return kind ? { kind } : giveUp();
  }

  #declared(found: TypeLookup): DeclaredType {
    return typeof found === 'object' && !found.declaration.isRough ? found : giveUp();
  }

  #field({ name, type, optional, comment, file }: FieldAt): Field {
    // `Partial<A>` or `A['b']` inside `A` leads back to the same field.
    if (++this.#nesting > DEEPEST) giveUp();
    const field = fieldOf(name, this.read(type, file), optional ?? false);
    this.#nesting--;
    if (comment) this.annotations.add(field, comment, giveUp);
    return field;
  }

  #fieldsOf(syntax: TypeSyntax, file: string, depth: number): FieldAt[] {
    if (depth > DEEPEST) return giveUp();
    if (typeof syntax === 'string') {
      const { declaration, file: home } = this.#declared(this.find(file, syntax));
      return this.#fieldsOf(declaration.type, home, depth + 1);
    }
    if (syntax.kind === 'object') {
      const own = syntax.fields.map((field) => ({ ...field, file }));
      if (!syntax.parents) return own;
      const inherited = syntax.parents.flatMap((parent) => this.#fieldsOf(parent, file, depth + 1));
      const isFirst = ({ name }: FieldAt, index: number): boolean =>
        inherited.findIndex((other) => other.name === name) === index &&
        !own.some((other) => other.name === name);
      return [...inherited.filter(isFirst), ...own];
    }
    if (syntax.kind !== 'generic' || this.find(file, syntax.name) !== 'global') return giveUp();
    const [of, keys] = syntax.args;
    if (!(keys ? /^(?:Pick|Omit)$/ : /^(?:Partial|Readonly)$/).test(syntax.name)) return giveUp();
    const fields = this.#fieldsOf(of!, file, depth + 1);
    if (!keys)
      return syntax.name === 'Partial'
        ? fields.map((field) => ({ ...field, optional: true }))
        : fields;

    const names = (typeof keys === 'object' && keys.kind === 'union' ? keys.members : [keys]).map(
      (key) =>
        typeof key === 'object' &&
        key.kind === 'literal' &&
        typeof key.value === 'string' &&
        !/^\d/.test(key.value)
          ? key.value
          : giveUp(),
    );
    const kept = fields.filter(({ name }) => names.includes(name) === (syntax.name === 'Pick'));
    return syntax.name === 'Pick' && kept.length < new Set(names).size ? giveUp() : kept;
  }
}
