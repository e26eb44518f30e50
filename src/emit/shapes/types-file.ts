import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import { contractsOf } from '../../model/listing.js';
import type { Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { NamedType, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { uniqueNames } from '../../model/types/names.js';
import { refsIn } from '../../model/types/walk.js';
import { camelCase, capitalize } from '../../text/words.js';
import type { Dialect } from '../code/dialect.js';
import { Imports } from '../code/imports.js';
import { constantIn, constantsFile, holdsObject, inOrderOfUse } from './named-types.js';
import { shapeCode, type ShapeScope } from './shape-code.js';

export const TYPES_FILE = 'docroute/types';

/** The code of one type, and the names that it has for helpers and for other types. */
interface Written {
  code: string;
  helpers: [name: string, local: string][];
  named: [id: string, code: string][];
}

/* A type that has not changed is the very same object as in the run before, so a watch keeps what was made of it. */
const refs = new WeakMap<TypeNode, string[]>();
const unnamed = new WeakMap<Contract, NamedType>();
const written = new WeakMap<NamedType, Written>();

function refsOf(node: TypeNode): string[] {
  return node.kind === 'ref' ? [node.id] : remember(refs, node, () => [...refsIn(node)]);
}

/** An object type that is written in a signature would crowd its route, so it is named after its parameter. */
function ownTypeOf(contract: Contract): NamedType | undefined {
  const type = contract.declared!;
  if (type.kind === 'ref') return undefined;
  const { action, name, request } = contract.signed!;
  const known = unnamed.get(contract);
  if (known?.type === type) return known;
  if (!holdsObject(type)) return undefined;
  const { file } = request;
  const own = capitalize(camelCase(`${action.replace(/(?<=.)Controller\./, '.')} ${name}`));
  unnamed.set(contract, { id: `${file}#${action}(${name})`, name: own, file, type });
  return unnamed.get(contract);
}

/** The file with one validator for each named type that a route is checked against. */
export class TypesFile {
  readonly imports: Imports;
  readonly #types: NamedType[];
  readonly #names: Map<string, string>;
  readonly #sources = new Map<string, Import>();

  constructor(
    routes: readonly Route[],
    private readonly graph: TypeGraph,
    private readonly dialect: Dialect,
  ) {
    this.imports = new Imports(TYPES_FILE, dialect);
    const roots = new Map<string, NamedType>();
    for (const route of routes) {
      for (const contract of contractsOf(route)) {
        if (!contract.validator) continue;
        const own = ownTypeOf(contract);
        if (own) roots.set(own.id, own);
        else for (const id of refsOf(contract.declared!)) roots.set(id, graph.get(id)!);
      }
    }
    this.#types = inOrderOfUse(roots, (type) => refsOf(type).map((id) => graph.get(id)!));

    if (this.isNeeded) for (const global of ['BigInt', 'Shape']) this.imports.name(global);
    this.#names = uniqueNames(this.#types);
    for (const { id } of this.#types) {
      const name = this.#names.get(id)!;
      this.#names.set(id, this.imports.name(name, `${name}Type`));
    }
  }

  get isNeeded(): boolean {
    return this.#types.length > 0;
  }

  /** The code of a contract's validator, in the file that `imports` belongs to. */
  codeFor(contract: Contract, imports: Imports, helper: (name: string) => string): string {
    const named = (id: string): string =>
      imports.of(
        remember(this.#sources, id, () =>
          constantIn(TYPES_FILE, this.#names.get(id)!, this.dialect),
        ),
      );
    const own = ownTypeOf(contract);
    return own
      ? named(own.id)
      : shapeCode(contract.declared!, { graph: this.graph, helper, named });
  }

  /** Text that is the same for as long as that code is. */
  outlineOf(contract: Contract): string {
    const named = (id: string): string => this.#names.get(id)!;
    const own = ownTypeOf(contract);
    return own
      ? named(own.id)
      : shapeCode(contract.declared!, { graph: this.graph, helper: String, named });
  }

  render(): string {
    return constantsFile(
      {
        types: this.#types,
        names: this.#names,
        annotation: 'Shape',
        codeOf: (named, declared) => this.#codeOf(named, declared),
      },
      this.imports,
      this.dialect,
    );
  }

  #codeOf(type: NamedType, declared: ReadonlySet<string>): string {
    const { imports, graph } = this;
    const refer = (id: string): string =>
      declared.has(id)
        ? this.#names.get(id)!
        : `${imports.helper('lazy')}(() => ${this.#names.get(id)})`;
    const known = written.get(type);
    const holds =
      known?.named.every(([id, code]) => refer(id) === code) &&
      known.helpers.every(([name, local]) => imports.helper(name) === local);
    if (holds) return known!.code;

    const [helpers, named] = [new Map<string, string>(), new Map<string, string>()];
    const scope: ShapeScope = {
      graph,
      helper: (name) => remember(helpers, name, () => imports.helper(name)),
      named: (id) => remember(named, id, () => refer(id)),
    };
    const code = shapeCode(type.type, scope, true);
    written.set(type, { code, helpers: [...helpers], named: [...named] });
    return code;
  }
}
