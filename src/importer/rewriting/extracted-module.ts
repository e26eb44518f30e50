import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { isIdentifier, KEYWORDS } from '../../emit/code/literals.js';
import { isFunction, requiredBy, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { isType } from '../../scanner/parsing/ast/statements.js';
import { contains, eagerNodesIn, nodesIn } from '../../scanner/parsing/ast/tree.js';
import { numbered } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import type { SourceFile } from '../code/source-file.js';
import { excerptOf, placeText, Refusal } from '../planning/old-app.js';
import type { Findings } from '../reading/model.js';
import { routersIn } from '../reading/values.js';

/** Code that was written inside a route, and becomes an export. */
export interface Lifted {
  node: Node;
  name: string;
  /** For a handler: the route's parameters. */
  params?: string[];
}

export function isImport({ declaration }: Binding): boolean {
  if (/^(?:TS)?Import/.test(declaration.type)) return true;
  return (
    declaration.type === 'VariableDeclarator' &&
    !!declaration.init &&
    !!requiredBy(unwrap(declaration.init))
  );
}

/** The last statement of a file that may set environment variables, as `dotenv.config()` does. */
export function environmentSetUp(source: SourceFile): Node | undefined {
  const setsIt = (node: Node): boolean =>
    node.type === 'CallExpression'
      ? /(?:\bdotenv\b.*|loadEnv\w*|^config)$/i.test(source.textOf(node.callee)) ||
        requiredBy(node)?.from === 'dotenv/config'
      : node.type === 'AssignmentExpression' && source.textOf(node.left).startsWith('process.env');
  return source.program.body.findLast((statement) => eagerNodesIn(statement).some(setsIt));
}

/**
 * The module that exports what tags need from a router's file: inline handlers and middleware, and
 * the file's own values. A file that loses all its routers becomes that module in place. From any
 * other, the code moves to a new file with all that it uses: from user.route.js to
 * user.controller.js.
 */
export class ExtractedModule {
  readonly lifted = new Map<Node, Lifted>();
  /** The file's own values that are exported. */
  readonly shared = new Set<Binding>();
  /** All that those two use, in turn. */
  readonly needed = new Set<Binding>();
  readonly #taken: Set<string>;

  /** `leaving` is the code of the file's routes and guards that are imported. */
  constructor(
    readonly source: SourceFile,
    readonly isInPlace: boolean,
    readonly isEntry: boolean,
    private readonly leaving: readonly Node[],
    private readonly findings: Findings,
  ) {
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

  /** The declarations that leave the old file. Imports and types are copied instead. */
  get moved(): Binding[] {
    return this.isInPlace
      ? []
      : [...this.needed].filter((it) => !isImport(it) && !isType(it.declaration));
  }

  /** Exports an expression under the first free one of `preferredNames`, or else the last with a number. */
  lift(node: Node, preferredNames: string[], params?: string[]): Lifted {
    return remember(this.lifted, node, () => {
      this.#needAllIn(node, node);
      this.#checkMove(node);
      const own = node.type === 'FunctionExpression' ? node.id?.name : undefined;
      const isFree = (name: string): boolean =>
        name === own
          ? this.source.nodes.every(
              (it) => this.source.bindings.get(it)?.name !== own || contains(node, it),
            )
          : isIdentifier(name) && !KEYWORDS.includes(name) && !this.#taken.has(name);
      const name =
        [own ?? '', ...preferredNames].find(isFree) ?? numbered(preferredNames.at(-1)!, isFree);
      this.#taken.add(name);
      return { node, name, params };
    });
  }

  share(binding: Binding): void {
    if (binding.isReassigned)
      throw new Refusal(`It uses ${binding.name}, which is assigned more than once`);
    this.#need(binding, binding.declaration);
    this.#checkMove(binding.declaration);
    this.shared.add(binding);
  }

  #refuse(user: Node, reason: string): Refusal {
    const site = { source: this.source, node: user };
    return new Refusal(
      `${isFunction(user) ? 'The function' : excerptOf(site)} at ${placeText(site)} ${reason}`,
    );
  }

  #needAllIn(node: Node, user: Node): void {
    const { source } = this;
    const isOwnThis = (each: Node): boolean =>
      each.type === 'FunctionExpression' ||
      each.type === 'FunctionDeclaration' ||
      each.type === 'ClassBody';
    const globals = nodesIn(node).filter(
      (it) =>
        it.type === 'Identifier' &&
        !source.bindings.has(it) &&
        source.parentOf(it)?.type !== 'Property' &&
        !source.text.startsWith('.', it.start - 1),
    );
    const bound = this.isInPlace
      ? undefined
      : globals.find((it) => /^(?:module|exports|__filename)$/.test(source.textOf(it)));
    const self = nodesIn(node, (it) => !isOwnThis(it)).find(
      ({ type }) => type === 'ThisExpression',
    );
    if (bound ?? self)
      throw this.#refuse(
        user,
        `uses ${source.textOf((bound ?? self)!)}, which would mean something else in a controller`,
      );
    for (const binding of source.freeIn(node)) this.#need(binding, user);
  }

  #need(binding: Binding, user: Node): void {
    const { source, needed } = this;
    const { name, scope, declaration } = binding;
    if (needed.has(binding)) return;
    if (
      scope.type !== 'Program' ||
      (declaration.type === 'VariableDeclarator' &&
        source
          .ancestorsOf(declaration)
          .slice(1, -1)
          .some(({ type }) => !type.startsWith('Export')))
    )
      throw this.#refuse(user, `uses ${name}, which is neither an import nor a module-level value`);
    const value = this.findings.values.get(binding);
    if (value && routersIn(value).length > 0 && !isImport(binding))
      throw this.#refuse(user, `uses ${name}, which cannot move out of this file`);
    if (
      !this.isInPlace &&
      !isImport(binding) &&
      !isType(declaration) &&
      source.topOf(declaration).type.startsWith('Export')
    )
      throw this.#refuse(user, `uses ${name}, which this file exports and so has to keep`);
    needed.add(binding);
    if (!isImport(binding)) this.#needAllIn(declaration, user);
  }

  /** Refuses code that would behave differently in a new file. */
  #checkMove(piece: Node): void {
    const { source, moved } = this;
    if (this.isInPlace) return;
    const pieces = [piece, ...moved.map(({ declaration }) => declaration)];
    const stays = (node: Node): boolean =>
      ![...this.leaving, ...pieces].some((it) => contains(it, node));
    const split = moved.find(
      ({ isReassigned, references }) => isReassigned && references.some(stays),
    );
    if (split) throw this.#refuse(piece, `shares the variable ${split.name} with code that stays`);
    const filled = moved.find(({ references }) => {
      const atLoad = references.filter((it) => !source.isInFunction(it));
      const first = atLoad.findIndex(stays);
      const isInPiece = (node: Node): boolean => pieces.some((it) => contains(it, node));
      return first >= 0 && atLoad.slice(first).some(isInPiece);
    });
    if (filled)
      throw this.#refuse(
        piece,
        `depends on ${filled.name}, which code that stays may change first`,
      );
    const setUp = environmentSetUp(source);
    const readsEnvironment = (each: Node): boolean =>
      eagerNodesIn(each).some((it) => it.type === 'Identifier' && it.name === 'process');
    if (!setUp || !pieces.some((each) => each.start > setUp.start && readsEnvironment(each)))
      return;
    // An imported file runs before the statements of this one. Only a `require` can be put after them.
    const canWait =
      !source.isModule && this.isEntry && pieces.every(({ start }) => start > setUp.start);
    const first = excerptOf({ source, node: setUp });
    if (!canWait)
      throw this.#refuse(piece, `needs the environment, which ${first} has to set first`);
  }
}
