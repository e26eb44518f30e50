import { remember } from '../../base/collections.js';
import type { Field, NamedType, TypeGraph, TypeNode } from '../types/graph.js';
import { unionOf } from '../types/union.js';
import { admitsUndefined, alternativesOf } from '../types/walk.js';

const UNDEFINED: TypeNode = { kind: 'undefined' };
const EMPTY: TypeNode = { kind: 'object', fields: [] };

const DIGITS: TypeNode = { kind: 'string', constraints: { pattern: String.raw`^-?\d+$` } };

/** Built-in classes that `JSON.stringify` writes as `{}`. */
const FIELDLESS = /^(?:(?:Readonly|Weak)?Set|WeakMap|Promise|RegExp)$/;

/** Returns `items` itself if no item has changed, so that callers can compare by identity. */
function kept<T>(items: T[], changed: T[]): T[] {
  const isSame = items.length === changed.length && items.every((item, at) => item === changed[at]);
  return isSame ? items : changed;
}

/**
 * Types as `JSON.stringify` carries their values: without functions and getters, through `toJSON`,
 * and with a bigint as its digits. What is left `opaque` has fields that cannot be told. A type that JSON carries as it is stays the
 * very same object.
 */
export class JsonTypes {
  readonly #named = new Map<string, NamedType>();

  constructor(readonly declared: Pick<TypeGraph, 'get'>) {}

  get(id: string): NamedType {
    return remember(this.#named, id, () => {
      const named = this.declared.get(id)!;
      const type = this.of(named.type);
      return type === named.type ? named : { ...named, type };
    });
  }

  of(node: TypeNode): TypeNode {
    switch (node.kind) {
      case 'file':
        return EMPTY;
      case 'bigint':
        return { ...DIGITS };
      case 'literal':
        return node.bigint ? { kind: 'literal', value: node.value } : node;
      case 'opaque':
        if (/^(?:function|symbol|private)$/.test(node.reason)) return UNDEFINED;
        if (node.json && node.json.kind !== 'unknown') return this.of(node.json);
        // A Map is sent with its entries as a whole result, and in a Mongoose document.
        if (/^(?:Readonly)?Map$/.test(node.name)) {
          const value = this.of(node.args?.at(-1) ?? { kind: 'unknown' });
          return { kind: 'object', fields: [], index: [{ key: { kind: 'string' }, value }] };
        }
        return !node.package && FIELDLESS.test(node.name) ? EMPTY : node;
      case 'union': {
        const members = kept(
          node.members,
          node.members.map((member) => this.of(member)),
        );
        return members === node.members ? node : unionOf(members);
      }
      case 'array': {
        const item = this.#item(node.item);
        return item === node.item ? node : { ...node, item };
      }
      case 'tuple': {
        const before = [node.items, node.rest ? [node.rest] : [], node.tail ?? []];
        const after = before.map((list) =>
          kept(
            list,
            list.map((item) => this.#item(item)),
          ),
        );
        if (kept(before, after) === before) return node;
        return { ...node, items: after[0]!, rest: after[1]![0], tail: node.tail && after[2] };
      }
      case 'object': {
        const { fields, index = [] } = node;
        const sent = kept(
          fields,
          fields.flatMap((field) => this.#field(field) ?? []),
        );
        const signatures = kept(
          index,
          index.map((each) => {
            const value = this.of(each.value);
            return value === each.value ? each : { ...each, value };
          }),
        );
        if (sent === fields && signatures === index) return node;
        return { ...node, fields: sent, index: node.index && signatures };
      }
      default:
        return node;
    }
  }

  /**
   * Whether `JSON.stringify` omits some values of a type, as it does functions and undefined, or
   * with `every` all of them.
   */
  #isLeftOut(node: TypeNode, which: 'some' | 'every'): boolean {
    if (node.kind !== 'ref' && node.kind !== 'union' && node.kind !== 'opaque')
      return node.kind === 'undefined' || (which === 'every' && node.kind === 'never');
    return alternativesOf(node, this.declared)[which](
      (each) =>
        each.kind === 'undefined' ||
        (each.kind === 'opaque' && /^(?:function|symbol|private)$/.test(each.reason)),
    );
  }

  #field(field: Field): Field | undefined {
    if (field.accessor) return undefined;
    if (this.#isLeftOut(field.type, 'every')) return undefined;
    const type = this.of(field.type);
    // A lazy relation, such as TypeORM's `posts: Promise<Post[]>`, is a getter of the prototype.
    const isLazy = field.type.kind === 'opaque' && field.type.name === 'Promise';
    if (isLazy || field.wasAccessor) return { ...field, type, optional: true };
    const becomesOptional =
      !field.optional &&
      this.#isLeftOut(field.type, 'some') &&
      !admitsUndefined(field.type, this.declared);
    if (becomesOptional) return { ...field, type, optional: true };
    return type === field.type ? field : { ...field, type };
  }

  /** In an array, `JSON.stringify` writes null for a value that it would omit from an object. */
  #item(item: TypeNode): TypeNode {
    const type = this.of(item);
    return this.#isLeftOut(item, 'some') ? unionOf([type, { kind: 'null' }]) : type;
  }
}
