import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import type { Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import { uniqueNames } from '../../model/types/names.js';
import { graphOf } from '../../model/types/request.js';
import { refsIn } from '../../model/types/walk.js';
import type { Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { constantIn, constantsFile, inOrderOfUse } from './named-types.js';
import { shapeCode } from './shape-code.js';
import { ownTypeOf, usedTypesOf } from './type-uses.js';

export const TYPES_FILE = 'docroute/types';

/** The file with one validator for each named type that a route is checked against. */
export interface TypesFile {
  text: string;
  /** The constant of each type, by the type's id. */
  names: ReadonlyMap<string, string>;
}

/** Undefined where no route has a named type to check. */
export function typesFileOf(
  routes: readonly Route[],
  imports: Imports,
  dialect: Dialect,
): TypesFile | undefined {
  const { roots, graph } = usedTypesOf(routes);
  if (roots.size === 0) return undefined;
  const types = inOrderOfUse(roots, (type) => Array.from(refsIn(type), (id) => graph.get(id)!));
  imports.name('BigInt');
  imports.types('Validator');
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
      annotation: 'Validator',
      codeOf: (type, declared) => {
        const named = (id: string): string =>
          declared.has(id) ? names.get(id)! : `${helper('lazy')}(() => ${names.get(id)})`;
        return shapeCode(type.type, { graph, helper, named }, true);
      },
    },
    imports,
    dialect,
  );
  return { text, names };
}

/** How route files name the validators of a types file. */
export class Validators {
  readonly #sources = new Map<string, Import>();

  constructor(
    private readonly file: TypesFile | undefined,
    private readonly dialect: Dialect,
  ) {}

  /** The code of a contract's validator, in the file that `imports` belongs to. */
  codeFor(contract: Contract, imports: Imports, helper: (name: string) => string): string {
    const named = (id: string): string =>
      imports.of(
        remember(this.#sources, id, () =>
          constantIn(TYPES_FILE, this.file!.names.get(id)!, this.dialect),
        ),
      );
    const own = ownTypeOf(contract);
    return own
      ? named(own.id)
      : shapeCode(contract.declared!, {
          graph: graphOf(contract.signature!.answer!),
          helper,
          named,
        });
  }
}
