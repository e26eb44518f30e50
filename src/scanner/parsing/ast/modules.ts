import type { ImportDeclaration, Node } from 'oxc-parser';
import type { Link } from '../../../model/source.js';
import { keyName } from './expressions.js';

/* The syntax of imports and exports. CommonJS has none: its exports are ordinary assignments. */

/** One `local as exported` of an export list. */
interface ExportItem {
  node: Node;
  local: Node;
  name: string;
  as: string;
}

/** An export statement. Switch on `kind`, so that the compiler reports a form that is not handled. */
export type ExportStatement =
  /** `export const a = 1`, or `export default class A {}`, which declares a name too. */
  | { kind: 'declaration'; declaration: Node; isDefault: boolean; isTypeOnly: boolean }
  /** `export { a, b as c }`, with or without `from`. */
  | { kind: 'list'; items: ExportItem[]; from: string | undefined; isTypeOnly: boolean }
  /** `export * from 'a'`, or `export * as b from 'a'`. */
  | { kind: 'star'; from: string; as: string | undefined }
  /** `export default` with an expression, or with an anonymous class or function. */
  | { kind: 'default'; value: Node }
  /** TypeScript's `export = a`. */
  | { kind: 'assignment'; value: Node };

/** What a statement exports; undefined if it is not an export. */
export function exportOf(node: Node): ExportStatement | undefined {
  switch (node.type) {
    case 'ExportNamedDeclaration': {
      const { declaration, source } = node;
      const isTypeOnly = node.exportKind === 'type';
      if (declaration) return { kind: 'declaration', declaration, isDefault: false, isTypeOnly };
      const items = node.specifiers.map((item) => ({
        node: item,
        local: item.local,
        name: keyName(item.local)!,
        as: keyName(item.exported)!,
      }));
      return { kind: 'list', items, from: source?.value, isTypeOnly };
    }
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      return declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id
        ? { kind: 'declaration', declaration, isDefault: true, isTypeOnly: false }
        : { kind: 'default', value: declaration };
    }
    case 'ExportAllDeclaration':
      return {
        kind: 'star',
        from: node.source.value,
        as: node.exported ? keyName(node.exported) : undefined,
      };
    case 'TSExportAssignment':
      return { kind: 'assignment', value: node.expression };
    default:
      return undefined;
  }
}

/** One link for each specifier of an import, in order. `import 'a'` gives one whose `as` is empty. */
export function importsOf(node: ImportDeclaration): Link[] {
  const from = node.source.value;
  if (node.specifiers.length === 0) return [{ as: '', from, name: '*' }];
  return node.specifiers.map((specifier) => {
    const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    const name = specifier.type === 'ImportSpecifier' ? keyName(specifier.imported)! : whole;
    const link: Link = { as: specifier.local.name, from, name };
    if (name === '*') link.namespace = true;
    if ([node, specifier].some((part) => 'importKind' in part && part.importKind === 'type'))
      link.typeOnly = true;
    return link;
  });
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}
