import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import type { Contract } from '../../model/types/contract.js';
import type { NamedType } from '../../model/types/graph.js';
import { uniqueNames } from '../../model/types/names.js';
import { graphOf } from '../../model/types/request.js';
import type { Dialect } from '../code/dialect.js';
import { Imports } from '../code/imports.js';
import { sealed, type Sealed } from '../disk/seal.js';
import { constantIn, constantsFile, inOrderOfUse } from './named-types.js';
import { shapeCode, type ShapeScope } from './shape-code.js';
import { ownTypeOf, refsOf, type UsedTypes } from './type-uses.js';

export const TYPES_FILE = 'docroute/types';

/** The file with one validator for each named type that a route is checked against. */
export interface TypesFile extends Sealed {
  /** The ids of the types that routes name, and the constant of each. */
  constants: [id: string, name: string][];
}

/** The code of one type, the names that it has for helpers and for other types, and the types that it looked into. */
interface Written {
  code: string;
  helpers: [name: string, local: string][];
  named: [id: string, code: string][];
  read: NamedType[];
}

/** A watch keeps the code of each type that has not changed. */
const written = new WeakMap<NamedType, Written>();

function codeOf(type: NamedType, scope: ShapeScope): string {
  const known = written.get(type);
  const holds =
    known?.read.every((other) => scope.graph.get(other.id) === other) &&
    known.named.every(([id, code]) => scope.named(id) === code) &&
    known.helpers.every(([name, local]) => scope.helper(name) === local);
  if (holds) return known!.code;

  const [helpers, named] = [new Map<string, string>(), new Map<string, string>()];
  const read = new Map<string, NamedType>();
  const noting: ShapeScope = {
    graph: { get: (id) => remember(read, id, () => scope.graph.get(id)!) },
    helper: (name) => remember(helpers, name, () => scope.helper(name)),
    named: (id) => remember(named, id, () => scope.named(id)),
  };
  const code = shapeCode(type.type, noting, true);
  written.set(type, { code, helpers: [...helpers], named: [...named], read: [...read.values()] });
  return code;
}

export function typesFileOf(all: readonly UsedTypes[], dialect: Dialect): TypesFile {
  const [roots, graph] = [new Map<string, NamedType>(), new Map<string, NamedType>()];
  for (const used of all) {
    for (const named of used.named) if (!graph.has(named.id)) graph.set(named.id, named);
    for (const root of used.roots) roots.set(root.id, graph.get(root.id) ?? root);
  }
  const types = inOrderOfUse(roots, (type) => refsOf(type).map((id) => graph.get(id)!));
  const imports = new Imports(TYPES_FILE, dialect);
  for (const global of ['BigInt', 'Shape']) imports.name(global);
  const names = uniqueNames(types);
  for (const { id } of types) {
    const name = names.get(id)!;
    names.set(id, imports.name(name, `${name}Type`));
  }
  const helper = (name: string): string => imports.helper(name);
  const text = constantsFile(
    {
      types,
      names,
      annotation: 'Shape',
      codeOf: (type, declared) => {
        const named = (id: string): string =>
          declared.has(id) ? names.get(id)! : `${helper('lazy')}(() => ${names.get(id)})`;
        return codeOf(type, { graph, helper, named });
      },
    },
    imports,
    dialect,
  );
  return {
    ...sealed(text, imports),
    constants: Array.from(roots.keys(), (id) => [id, names.get(id)!]),
  };
}

const constants = new WeakMap<TypesFile, ReadonlyMap<string, string>>();

/** How route files name the validators of a types file. */
export class Validators {
  readonly names: ReadonlyMap<string, string>;
  readonly #sources = new Map<string, Import>();

  constructor(
    file: TypesFile | undefined,
    private readonly dialect: Dialect,
  ) {
    this.names = file ? remember(constants, file, () => new Map(file.constants)) : new Map();
  }

  /** The code of a contract's validator, in the file that `imports` belongs to. */
  codeFor(contract: Contract, imports: Imports, helper: (name: string) => string): string {
    const named = (id: string): string =>
      imports.of(
        remember(this.#sources, id, () =>
          constantIn(TYPES_FILE, this.names.get(id)!, this.dialect),
        ),
      );
    const own = ownTypeOf(contract);
    return own
      ? named(own.id)
      : shapeCode(contract.declared!, { graph: graphOf(contract.signed!.answer!), helper, named });
  }
}
