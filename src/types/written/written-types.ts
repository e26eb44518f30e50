import { remember } from '../../base/collections.js';
import type { Sources } from '../../model/source.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { parseWrittenType } from '../../scanner/parsing/parse.js';
import { isEndless, labelWith } from '../generic-names.js';
import { giveUp, NEEDS_CHECKER, SyntaxReader, type Use } from './syntax-reader.js';
import { findType, type TypeLookup } from './type-names.js';

/** A name that was looked up. An answer holds for as long as all of its names lead where they did. */
interface Dependency {
  file: string;
  name: string;
  isList: boolean;
  found: TypeLookup;
}

interface Outcome {
  /** Absent where the type takes the checker. */
  answer?: TypeAnswer;
  dependencies: Dependency[];
}

interface Entry {
  named: NamedType;
  dependencies: Dependency[];
  refs: Entry[];
}

function declarationOf(found: TypeLookup): unknown {
  return typeof found === 'object' ? found.declaration : found;
}

/** Answers what can be answered from syntax alone. Used again, as in a watch, it keeps what has not changed. */
export class WrittenTypes {
  #sources!: Pick<Sources, 'read' | 'resolve'>;
  #earlier = new Map<string, Outcome>();
  #answers = new Map<string, Outcome>();
  #lookups = new Map<string, Dependency>();
  #entries = new Map<string, Entry>();

  /** Starts a run. */
  begin(sources: Pick<Sources, 'read' | 'resolve'>): void {
    this.#sources = sources;
    this.#earlier = this.#answers;
    this.#answers = new Map();
    this.#lookups = new Map();
    this.#entries = new Map();
  }

  /** Undefined where the type takes the checker. */
  answer(written: string, file: string): TypeAnswer | undefined {
    const { typeParameters } = this.#sources.read(file);
    if (
      typeParameters &&
      written.split(/[^\p{ID_Continue}$]+/u).some((word) => typeParameters.includes(word))
    )
      return undefined;
    const key = `${file}\0${written}`;
    return remember(this.#answers, key, () => {
      const known = this.#earlier.get(key);
      const holds = known?.dependencies.every(
        ({ file, name, isList, found }) =>
          declarationOf(this.#lookUp(file, name, isList).found) === declarationOf(found),
      );
      return holds ? known! : this.#read(written, file);
    }).answer;
  }

  #lookUp(file: string, name: string, isList: boolean): Dependency {
    return remember(this.#lookups, `${file}\0${isList ? 'typeof ' : ''}${name}`, () => ({
      file,
      name,
      isList,
      found: findType(this.#sources, file, name, isList),
    }));
  }

  #read(written: string, file: string): Outcome {
    const root: Omit<Entry, 'named'> = { dependencies: [], refs: [] };
    const fresh = new Map<string, Entry & { use: Use }>();
    const entryOf = (id: string): Entry | undefined => this.#entries.get(id) ?? fresh.get(id);
    const graph = { get: (id: string) => entryOf(id)?.named };
    let current = root;
    const reader = new SyntaxReader(
      (home, name, isList = false) => {
        const dependency = this.#lookUp(home, name, isList);
        current.dependencies.push(dependency);
        return dependency.found;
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
    const answer = type && { type, named: Array.from(reached, ({ named }) => named) };
    return { answer, dependencies: [...dependencies] };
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
