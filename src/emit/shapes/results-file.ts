import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import type { Route } from '../../model/route.js';
import type { TrimmedTypes } from '../../model/table.js';
import type { NamedType, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { uniqueNames } from '../../model/types/names.js';
import { refsIn } from '../../model/types/walk.js';
import { camelCase, capitalize } from '../../text/words.js';
import type { Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { propertyKey } from '../code/literals.js';
import { constantIn, constantsFile, holdsObject, inOrderOfUse } from './named-types.js';
import { holdsValues, allowedFieldsCode } from './allowed-fields-code.js';
import { bracketed } from './shape-code.js';

export const RESULTS_FILE = 'docroute/results';

/** The file with the allowed fields of each named type that `trimResults` trims a result to. */
export class ResultsFile {
  readonly #types = new Map<string, NamedType>();
  readonly #roots = new Map<Route, [status: string, type: TypeNode][]>();
  readonly #names = new Map<string, string>();
  readonly #sources = new Map<string, Import>();

  constructor(
    plan: ReadonlyMap<Route, TrimmedTypes>,
    private readonly graph: Pick<TypeGraph, 'get'>,
    private readonly imports: Imports,
    private readonly dialect: Dialect,
  ) {
    const wanted = new Map<string, NamedType>();
    for (const [route, types] of plan) {
      const isUniform =
        types.size === 1 ||
        new Set([...types.values()].map((type) => JSON.stringify(type))).size === 1;
      const roots = [...types]
        .slice(0, isUniform ? 1 : undefined)
        .map(([status, type]): [string, TypeNode] => {
          // An object type without a name would crowd its route, so it is named after its handler.
          const own = holdsObject(type)
            ? ownTypeOf(route, isUniform ? '' : status, type)
            : undefined;
          for (const named of own ? [own] : this.#usedBy(type)) wanted.set(named.id, named);
          return [status, own ? { kind: 'ref', id: own.id } : type];
        });
      this.#roots.set(route, roots);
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
    const roots = this.#roots.get(route);
    if (!roots) return undefined;
    const named = (id: string): string =>
      imports.of(
        remember(this.#sources, id, () =>
          constantIn(RESULTS_FILE, this.#names.get(id)!, this.dialect),
        ),
      );
    const codes = roots.map(([, type]) => this.#code(type, helper, named));
    if (roots.length === 1) return codes[0];
    const entries = roots.map(
      ([status], at) => `${/XX/.test(status) ? propertyKey(status) : status}: ${codes[at]}`,
    );
    return `${helper('byStatus')}(${bracketed('{', entries, '}')})`;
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
function ownTypeOf(route: Route, status: string, type: TypeNode): NamedType {
  const { action, controller, handler, call } = route;
  const { file } = controller;
  const transform = call?.transform;
  const through = transform ? (transform.member ?? transform.import.name) : '';
  const words = `${action.replace(/(?<=.)Controller\./, '.')} ${through} ${status}`;
  const id = `${file}#${action}(${transform?.import.from ?? ''} ${transform?.import.name ?? ''} ${through}) ${handler.import.export} ${handler.construct}${status}`;
  return { id, name: capitalize(camelCase(words)).replace(/^\p{N}/u, '_$&'), file, type };
}
