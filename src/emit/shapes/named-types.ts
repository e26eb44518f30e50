import type { Import } from '../../model/expression.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import { childrenOf } from '../../model/types/walk.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { commentText } from '../code/literals.js';

/* What the files of validators and of allowed fields share: each has one constant for each named type. */

export function holdsObject(node: TypeNode): boolean {
  return node.kind === 'object' || childrenOf(node).some(([, child]) => holdsObject(child));
}

/** `roots`, which are by id, and all that they use. Each stands after those that it uses, as far as circles allow. */
export function inOrderOfUse(
  roots: ReadonlyMap<string, NamedType>,
  usedBy: (type: TypeNode) => NamedType[],
): NamedType[] {
  const ordered: NamedType[] = [];
  const seen = new Set<string>();
  const visit = (named: NamedType): void => {
    if (seen.has(named.id)) return;
    seen.add(named.id);
    usedBy(named.type).forEach(visit);
    ordered.push(named);
  };
  for (const id of [...roots.keys()].sort()) visit(roots.get(id)!);
  return ordered;
}

/** How other generated files import a constant of `file`. */
export function constantIn(file: string, name: string, { out, ending }: Dialect): Import {
  return { from: `${out}/${file}${ending}`, export: name, name };
}

interface Constants {
  types: readonly NamedType[];
  /** By id. */
  names: ReadonlyMap<string, string>;
  /** The type that they all have in the support code. */
  annotation: string;
  /** `declared` holds the ids of those that stand above it. */
  codeOf: (named: NamedType, declared: ReadonlySet<string>) => string;
}

export function constantsFile(
  { types, names, annotation, codeOf }: Constants,
  imports: Imports,
  dialect: Dialect,
): string {
  const opening = `${usesRequire(dialect) ? '' : 'export '}const`;
  const typed = dialect.lang === 'ts' ? `: ${annotation}` : '';
  const declared = new Set<string>();
  const blocks = types.map((named, index) => {
    const { id, file } = named;
    const source = file === types[index - 1]?.file ? '' : `// ${commentText(`From ${file}`)}\n\n`;
    const code = codeOf(named, declared);
    declared.add(id);
    return `${source}${opening} ${names.get(id)}${typed} = ${code};\n`;
  });
  return `${imports.render()}\n\n${blocks.join('\n')}${commonExports(dialect, [...names.values()])}`;
}
