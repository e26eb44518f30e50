import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { requiredBy, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { contains, nodesIn } from '../../scanner/parsing/ast/tree.js';
import { numbered } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import type { SourceFile } from '../code/source-file.js';
import { Refusal } from '../planning/old-app.js';

/** A handler that was written inside its route, and becomes an export. */
export interface Lifted {
  node: Node;
  name: string;
  /** The route's parameters. */
  params: string[];
}

export function isImport({ declaration }: Binding): boolean {
  if (/^(?:TS)?Import/.test(declaration.type)) return true;
  return (
    declaration.type === 'VariableDeclarator' &&
    !!declaration.init &&
    !!requiredBy(unwrap(declaration.init))
  );
}

/**
 * A router's file that loses all its routes, and exports what tags need in their stead: its inline
 * handlers and its own middleware. No code leaves the file, so all of it still runs in its old order.
 */
export class ConvertedFile {
  readonly lifted = new Map<Node, Lifted>();
  /** The file's own values that are exported. */
  readonly shared = new Set<Binding>();
  readonly #taken: Set<string>;

  constructor(readonly source: SourceFile) {
    const isVariable = (node: Node): boolean => {
      const parent = source.parentOf(node)!;
      const isMember = parent.type === 'MemberExpression' && parent.property === node;
      return isMember ? /\bexports$/.test(source.textOf(parent.object)) : true;
    };
    const ids = source.nodes.filter((node) => node.type === 'Identifier' && isVariable(node));
    this.#taken = new Set(ids.map((node) => (node as { name: string }).name));
  }

  /** The names that it exports. */
  get names(): string[] {
    return [...this.lifted.values(), ...this.shared].map(({ name }) => name);
  }

  /** Exports an inline handler under its own name, or else under `routeName`. */
  lift(node: Node, routeName: string, params: string[]): Lifted {
    const { source } = this;
    return remember(this.lifted, node, () => {
      const hasOwnThis = ({ type }: Node): boolean => /^(?:Function|ClassBody)/.test(type);
      const usesThis = nodesIn(node, (it) => !hasOwnThis(it)).some(
        ({ type }) => type === 'ThisExpression',
      );
      const local = usesThis ? 'this' : source.freeIn(node).find((it) => !this.#isAtTop(it))?.name;
      if (local !== undefined)
        throw new Refusal(
          `Its handler uses ${local}, which is neither an import nor a module-level value`,
        );
      const own = node.type === 'FunctionExpression' ? node.id?.name : undefined;
      const isOwnFree = source.nodes.every(
        (it) => source.bindings.get(it)?.name !== own || contains(node, it),
      );
      const isFree = (name: string): boolean => !this.#taken.has(name);
      const name =
        own && isOwnFree
          ? own
          : ([routeName, `${routeName}Handler`].find(isFree) ?? numbered(routeName, isFree));
      this.#taken.add(name);
      return { node, name, params };
    });
  }

  share(binding: Binding): void {
    if (binding.isReassigned || !this.#isAtTop(binding))
      throw new Refusal(`It uses ${binding.name}, which is not a module-level constant`);
    this.shared.add(binding);
  }

  /** A `var` in a block has the module's scope, but is not declared at its top. */
  #isAtTop({ scope, declaration }: Binding): boolean {
    const around = this.source.ancestorsOf(declaration);
    return (
      scope.type === 'Program' && around.every(({ type }) => /Declaration$|^Program$/.test(type))
    );
  }
}
