import { remember } from '../../base/collections.js';
import type { Sources } from '../../model/source.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { parseWrittenType } from '../../scanner/parsing/parse.js';
import { isEndless, labelWith } from '../generic-names.js';
import { giveUp, NEEDS_CHECKER, SyntaxReader, type ScopedDeclaration } from './syntax-reader.js';
import { findType, type TypeLookup } from './type-names.js';

/** A named type, and the named types that it refers to. */
interface Entry {
  named: NamedType;
  refs: Entry[];
}

/** Reads the types of one run from syntax alone, where they do not need the checker. */
export class WrittenTypes {
  /** Null for a type that needs the checker. */
  readonly #answers = new Map<string, TypeAnswer | null>();
  readonly #lookups = new Map<string, TypeLookup>();
  readonly #entries = new Map<string, Entry>();

  constructor(private readonly sources: Pick<Sources, 'read' | 'resolve'>) {}

  /** Reads a type annotation that stands in `file`. Undefined if it needs the checker. */
  answer(written: string, file: string): TypeAnswer | undefined {
    const key = `${file}\0${written}`;
    return remember(this.#answers, key, () => this.#read(written, file)) ?? undefined;
  }

  #lookUp(file: string, name: string, isList: boolean): TypeLookup {
    return remember(this.#lookups, `${file}\0${isList ? 'typeof ' : ''}${name}`, () =>
      findType(this.sources, file, name, isList),
    );
  }

  #read(written: string, file: string): TypeAnswer | null {
    const { typeParameters } = this.sources.read(file);
    if (
      typeParameters &&
      written.split(/[^\p{ID_Continue}$]+/u).some((word) => typeParameters.includes(word))
    )
      return null;
    const root: Omit<Entry, 'named'> = { refs: [] };
    const fresh = new Map<string, Entry & { use: ScopedDeclaration }>();
    const entryOf = (id: string): Entry | undefined => this.#entries.get(id) ?? fresh.get(id);
    const graph = { get: (id: string) => entryOf(id)?.named };
    let current = root;
    const reader = new SyntaxReader(
      (home, name, isList = false) => this.#lookUp(home, name, isList),
      (use, args) => {
        const [home, own] = [use.scope.file, use.declaration.name];
        const { id, name } =
          labelWith({ id: `${home}#${own}`, name: own }, args, graph) ?? giveUp();
        if (!entryOf(id)) {
          if (args.length > 0 && isEndless(id)) giveUp();
          const named: NamedType = { id, name, file: home, type: { kind: 'never' } };
          fresh.set(id, { named, use, refs: [] });
        }
        current.refs.push(entryOf(id)!);
        return id;
      },
    );

    let type: TypeNode;
    try {
      type = reader.read(parseWrittenType(written), { file });
      for (const entry of fresh.values()) reader.define((current = entry).named, entry.use);
      for (const { named } of fresh.values())
        if (isCircular(named.type, graph.get, [named.id])) giveUp();
      reader.annotations.settle(graph);
      for (const [id, entry] of fresh) this.#entries.set(id, entry);
    } catch (error) {
      if (error !== NEEDS_CHECKER) throw error;
      return null;
    }
    const reached = new Set(root.refs);
    for (const entry of reached) for (const other of entry.refs) reached.add(other);
    return { type, named: Array.from(reached, ({ named }) => named) };
  }
}

/** Whether aliases lead back to one of `around` without an object or an array between, as in `type A = A | 1`. */
function isCircular(
  node: TypeNode,
  get: (id: string) => NamedType | undefined,
  around: string[],
): boolean {
  if (node.kind === 'union') return node.members.some((member) => isCircular(member, get, around));
  if (node.kind !== 'ref') return false;
  return around.includes(node.id) || isCircular(get(node.id)!.type, get, [...around, node.id]);
}
