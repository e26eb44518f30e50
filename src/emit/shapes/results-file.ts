import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import type { Route } from '../../model/route.js';
import type { NamedType, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { uniqueNames } from '../../model/types/names.js';
import { refsIn } from '../../model/types/walk.js';
import { camelCase, capitalize } from '../../text/words.js';
import type { Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { constantIn, constantsFile, holdsObject, inOrderOfUse } from './named-types.js';
import { holdsValues, allowedFieldsCode } from './allowed-fields-code.js';

export const RESULTS_FILE = 'docroute/results';

/** The file with the allowed fields of each named type that `trimResults` trims a result to. */
export class ResultsFile {
  readonly #types = new Map<string, NamedType>();
  readonly #roots = new Map<Route, TypeNode>();
  readonly #names = new Map<string, string>();
  readonly #sources = new Map<string, Import>();

  constructor(
    plan: ReadonlyMap<Route, TypeNode>,
    private readonly graph: Pick<TypeGraph, 'get'>,
    private readonly imports: Imports,
    private readonly dialect: Dialect,
  ) {
    const wanted = new Map<string, NamedType>();
    for (const [route, type] of plan) {
      // An object type without a name would crowd its route, so it is named after its handler.
      const own = holdsObject(type) ? ownTypeOf(route, type) : undefined;
      this.#roots.set(route, own ? { kind: 'ref', id: own.id } : type);
      for (const named of own ? [own] : this.#usedBy(type)) wanted.set(named.id, named);
    }
    for (const named of inOrderOfUse(wanted, (type) => this.#usedBy(type)))
      this.#types.set(named.id, named);

    if (this.isNeeded) imports.types('Allowed');
    for (const [id, name] of uniqueNames(this.#types.values()))
      this.#names.set(id, this.imports.name(`${name}Fields`));
  }

  get isNeeded(): boolean {
    return this.#types.size > 0;
  }

  #usedBy(type: TypeNode): NamedType[] {
    return [...refsIn(type)]
      .filter((id) => holdsValues({ kind: 'ref', id }, this.graph))
      .map((id) => this.graph.get(id)!);
  }

  #code(type: TypeNode, helper: (name: string) => string, named: (id: string) => string): string {
    const graph = { get: (id: string) => this.#types.get(id) ?? this.graph.get(id) };
    return allowedFieldsCode(type, { graph, helper, named });
  }

  /** The code of a route's allowed fields, in the file that `imports` belongs to. Undefined where it has none. */
  codeFor(route: Route, imports: Imports, helper: (name: string) => string): string | undefined {
    const root = this.#roots.get(route);
    const named = (id: string): string =>
      imports.of(
        remember(this.#sources, id, () =>
          constantIn(RESULTS_FILE, this.#names.get(id)!, this.dialect),
        ),
      );
    return root && this.#code(root, helper, named);
  }

  render(): string {
    const { imports, dialect, graph } = this;
    const helper = (name: string): string => imports.helper(name);
    const codeOf = ({ type }: NamedType, declared: ReadonlySet<string>): string => {
      const named = (id: string): string =>
        `${declared.has(id) ? '' : '() => '}${this.#names.get(id)}`;
      return allowedFieldsCode(type, { graph, helper, named }, true);
    };
    const types = [...this.#types.values()];
    return constantsFile(
      { types, names: this.#names, annotation: 'Allowed', codeOf },
      imports,
      dialect,
    );
  }
}

/** The routes of one handler may have different transforms, and the instances of one class different types. */
function ownTypeOf(route: Route, type: TypeNode): NamedType {
  const { action, controller, handler, call } = route;
  const { file } = controller;
  const transform = call?.transform;
  const through = transform ? (transform.member ?? transform.import.name) : '';
  const words = `${action.replace(/(?<=.)Controller\./, '.')} ${through}`;
  const id = `${file}#${action}(${transform?.import.from ?? ''} ${transform?.import.name ?? ''} ${through}) ${handler.import.export} ${handler.construct}`;
  return { id, name: capitalize(camelCase(words)).replace(/^\p{N}/u, '_$&'), file, type };
}
