import { remember } from '../../base/collections.js';
import type { Ledger, Topic } from '../../cache/ledger.js';
import type { Sources } from '../../model/source.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { parseWrittenType } from '../../scanner/parsing/parse.js';
import { isEndless, labelWith } from '../generic-names.js';
import { giveUp, NEEDS_CHECKER, SyntaxReader, type Use } from './syntax-reader.js';
import { findType, type TypeLookup } from './type-names.js';

/** A name that was looked up, with a way to make one more answer depend on that. */
interface Dependency {
  value: TypeLookup;
  rely(): void;
}

/** An answer in the ledger, with the keys of its named types. It is empty text where the type takes the checker. */
type Kept = { type: TypeNode; named: string[] } | '';

interface Entry {
  named: NamedType;
  dependencies: Dependency[];
  refs: Entry[];
  /** Its place in the ledger, once it is complete. */
  shared?: { value: string; rely(): void };
}

const NAMED = 'named type';

/** An answer that has not changed is the very same object in each run of a watch. */
const answers = new WeakMap<object, TypeAnswer>();

/** Answers, for one run, what can be answered from syntax alone. */
export class WrittenTypes {
  readonly #topic: Topic<Kept>;
  readonly #lookups = new Map<string, Dependency>();
  readonly #entries = new Map<string, Entry>();

  /** What is asked of `sources` has to be noted in `ledger`. */
  constructor(
    private readonly sources: Pick<Sources, 'read' | 'resolve'>,
    private readonly ledger: Ledger,
  ) {
    this.#topic = ledger.derived('written type', (key) => {
      const at = key.indexOf('\0');
      return this.#read(key.slice(at + 1), key.slice(0, at));
    });
  }

  /** Undefined where the type takes the checker. */
  answer(written: string, file: string): TypeAnswer | undefined {
    const { ledger } = this;
    const kept = ledger.ask(this.#topic, `${file}\0${written}`);
    if (kept === '') return undefined;
    return remember(answers, kept, () => ({
      type: kept.type,
      named: kept.named.map((key) => ledger.shared(NAMED, key) as NamedType),
    }));
  }

  #lookUp(file: string, name: string, isList: boolean): Dependency {
    return remember(this.#lookups, `${file}\0${isList ? 'typeof ' : ''}${name}`, () =>
      this.ledger.trace(() => findType(this.sources, file, name, isList)),
    );
  }

  #read(written: string, file: string): Kept {
    const { typeParameters } = this.sources.read(file);
    if (
      typeParameters &&
      written.split(/[^\p{ID_Continue}$]+/u).some((word) => typeParameters.includes(word))
    )
      return '';
    const root: Omit<Entry, 'named'> = { dependencies: [], refs: [] };
    const fresh = new Map<string, Entry & { use: Use }>();
    const entryOf = (id: string): Entry | undefined => this.#entries.get(id) ?? fresh.get(id);
    const graph = { get: (id: string) => entryOf(id)?.named };
    let current = root;
    const reader = new SyntaxReader(
      (home, name, isList = false) => {
        const dependency = this.#lookUp(home, name, isList);
        current.dependencies.push(dependency);
        return dependency.value;
      },
      (use, args) => {
        const [home, own] = [use.scope.file, use.declaration.name];
        const { id, name } =
          labelWith({ id: `${home}#${own}`, name: own }, args, graph) ?? giveUp();
        if (!entryOf(id)) {
          if (args.length > 0 && isEndless(id)) giveUp();
          const named: NamedType = { id, name, file: home, type: { kind: 'never' } };
          fresh.set(id, { named, use, dependencies: [], refs: [] });
        }
        current.refs.push(entryOf(id)!);
        return id;
      },
    );

    let type: TypeNode | undefined;
    try {
      type = reader.read(parseWrittenType(written), { file });
      for (const entry of fresh.values()) reader.define((current = entry).named, entry.use);
      for (const { named } of fresh.values())
        if (isCircular(named.type, graph.get, [named.id])) giveUp();
      reader.annotations.settle(graph);
      for (const [id, entry] of fresh) this.#entries.set(id, entry);
    } catch (error) {
      if (error !== NEEDS_CHECKER) throw error;
      type = undefined;
    }
    const reached = new Set(root.refs);
    const dependencies = new Set(root.dependencies);
    for (const entry of reached) {
      for (const other of entry.refs) reached.add(other);
      for (const dependency of entry.dependencies) dependencies.add(dependency);
    }
    for (const dependency of dependencies) dependency.rely();
    return type ? { type, named: Array.from(reached, (entry) => this.#keyOf(entry)) } : '';
  }

  #keyOf(entry: Entry): string {
    const { ledger } = this;
    entry.shared ??= ledger.trace(() => ledger.share(NAMED, entry.named));
    entry.shared.rely();
    return entry.shared.value;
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
