import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { namesIn } from '../../scanner/parsing/ast/statements.js';

/** A declared name, and where it is used. */
export interface Binding {
  name: string;
  /** A declarator, an import's specifier, a function, a class, a type or a parameter. */
  declaration: Node;
  /** The block, function or program in which the name holds. */
  scope: Node;
  references: Node[];
  isReassigned: boolean;
}

type ParentOf = (node: Node) => Node | undefined;

const BLOCK = /^(?:Program|BlockStatement|For\w*Statement|SwitchStatement|TSModuleBlock)$/;

function around(node: Node, parentOf: ParentOf, test: (node: Node) => boolean): Node {
  let found = parentOf(node)!;
  while (found.type !== 'Program' && !test(found)) found = parentOf(found)!;
  return found;
}

/** Each pattern that a node declares, with its declaration and its scope. */
function declaredBy(node: Node, parentOf: ParentOf): [Node, Node, Node][] {
  const block = (): Node => around(node, parentOf, ({ type }) => BLOCK.test(type));
  if (isFunction(node)) {
    const own = node.params.map((param): [Node, Node, Node] => [param, param, node]);
    const scope = node.type === 'FunctionExpression' ? node : block();
    return node.id ? [[node.id, node, scope], ...own] : own;
  }
  switch (node.type) {
    case 'VariableDeclarator': {
      const isVar = (parentOf(node) as { kind?: string }).kind === 'var';
      return [[node.id, node, isVar ? around(node, parentOf, isFunction) : block()]];
    }
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return [[node.local, node, block()]];
    case 'CatchClause':
      return node.param ? [[node.param, node.param, node]] : [];
    case 'ClassDeclaration':
    case 'TSImportEqualsDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      return node.id ? [[node.id, node, block()]] : [];
    default:
      return [];
  }
}

/** Whether an identifier stands for a variable, and is not a key, a member's name or a label. */
function isReference(node: Node, parent: Node): boolean {
  const holder = parent as unknown as Record<string, unknown>;
  if (parent.type === 'ExportSpecifier') return parent.local === node;
  if (holder['value'] === node) return true;
  const isName = ['key', 'property', 'label', 'imported', 'meta'].some(
    (key) => holder[key] === node,
  );
  if (isName) return holder['computed'] === true;
  return parent.type !== 'TSQualifiedName' || parent.left === node;
}

/** The binding behind each identifier of a file that declares or uses one. */
export function resolveBindings(nodes: Node[], parentOf: ParentOf): Map<Node, Binding> {
  const found = new Map<Node, Binding>();
  const scopes = new Map<Node, Map<string, Binding>>();
  for (const node of nodes) {
    for (const [pattern, declaration, scope] of declaredBy(node, parentOf)) {
      const names = remember(scopes, scope, () => new Map<string, Binding>());
      for (const id of namesIn(pattern)) {
        const { name } = id;
        const earlier = names.get(name);
        if (earlier && node.type === 'VariableDeclarator') earlier.isReassigned = true;
        const binding = earlier ?? {
          name,
          declaration,
          scope,
          references: [],
          isReassigned: false,
        };
        names.set(name, binding);
        found.set(id, binding);
      }
    }
  }
  for (const node of nodes) {
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') continue;
    if (found.has(node) || !isReference(node, parentOf(node)!)) continue;
    let binding: Binding | undefined;
    for (let scope = parentOf(node); scope && !binding; scope = parentOf(scope))
      binding = scopes.get(scope)?.get(node.name);
    if (!binding) continue;
    binding.references.push(node);
    found.set(node, binding);
  }
  for (const node of nodes) {
    const target =
      node.type === 'UpdateExpression'
        ? node.argument
        : node.type === 'AssignmentExpression' && node.left;
    for (const id of target ? namesIn(target) : []) {
      const binding = found.get(id);
      if (binding) binding.isReassigned = true;
    }
  }
  return found;
}
