import type { Node } from 'oxc-parser';
import { isFunction, keyName, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { isDirective, statementsOf } from '../../scanner/parsing/ast/statements.js';
import { childrenOf } from '../../scanner/parsing/ast/tree.js';
import type { Binding } from '../code/bindings.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';
import type { Removal } from '../planning/removal.js';
import type { Findings, Value } from '../reading/model.js';

/** What has to stay or go, whatever refers to it. */
export interface Overrides {
  /** Code that lives on in its file, though the statement around it goes. */
  lifted: ReadonlySet<Node>;
  /** Declarations and statements that stay. */
  kept: ReadonlySet<Node>;
}

/** The part of a declaration that brings in just this name. */
export function partDeclaring(source: SourceFile, { declaration, name }: Binding): Node {
  const pattern = declaration.type === 'VariableDeclarator' ? declaration.id : undefined;
  const parts = pattern?.type === 'ObjectPattern' ? pattern.properties : [];
  const isPlain = parts.every(
    (part) => part.type === 'Property' && part.value.type === 'Identifier',
  );
  const own = parts.find((part) => part.type === 'Property' && source.textOf(part.value) === name);
  return (isPlain && own) || declaration;
}

/** The items of a statement or a list, where it has no purpose without them. */
export function itemsOf(node: Node): Node[] {
  switch (node.type) {
    case 'VariableDeclaration':
      return node.declarations;
    case 'VariableDeclarator':
      return node.id.type === 'ObjectPattern' ? node.id.properties : [];
    case 'ImportDeclaration':
      return node.specifiers;
    case 'ExportNamedDeclaration':
      return node.specifiers;
    default:
      return [];
  }
}

/** The code that has no purpose left once some layers are cut out: emptied routers, loops, imports and so on. */
export class DeadCode {
  readonly nodes = new Set<Node>();
  /** Calls that leave their chain, as `.get(…)` does in `router.route('/').get(…).post(…)`. */
  readonly links = new Set<Node>();
  readonly touched = new Set<SourceFile>();
  readonly #gone = new Set<Value>();
  readonly #redundantCalls = new Set<Node>();

  /** `stays` are routers and functions with nothing left to do, which other code still uses. */
  private constructor(
    private readonly findings: Findings,
    removal: Removal,
    private readonly overrides: Overrides,
    readonly stays: ReadonlySet<Value>,
  ) {
    for (const { source, node, isCall } of removal.cuts) {
      (isCall ? this.links : this.nodes).add(node);
      this.touched.add(source);
    }
    for (const router of removal.emptied) this.#drop(router);
    for (let size = -1; size < this.nodes.size + this.#redundantCalls.size;) {
      size = this.nodes.size + this.#redundantCalls.size;
      this.#dropRedundantFunctions();
      for (const source of this.touched) this.#sweep(source);
    }
  }

  static after(findings: Findings, removal: Removal, overrides: Overrides): DeadCode {
    const stays = new Set<Value>();
    for (;;) {
      const dead = new DeadCode(findings, removal, overrides, stays);
      const needed = [...dead.#gone].filter((value) => dead.#isNeeded(value));
      if (needed.length === 0) return dead;
      for (const value of needed) stays.add(value);
    }
  }

  has({ source, node }: SourceNode): boolean {
    let inner: Node | undefined;
    for (const each of [node, ...source.ancestorsOf(node)]) {
      if (this.overrides.lifted.has(each)) return false;
      if (this.nodes.has(each)) return true;
      if (this.links.has(each) && inner !== (each as { callee?: Node }).callee) return true;
      inner = each;
    }
    return false;
  }

  isLoaded({ file }: SourceFile): boolean {
    return this.findings.loads.some((load) => load.file === file && !this.has(load));
  }

  /** Whether nothing is left of a file but imports that nothing uses. */
  isEmpty(source: SourceFile): boolean {
    const isImport = (node: Node): boolean =>
      node.type === 'ImportDeclaration'
        ? node.specifiers.length > 0
        : node.type === 'VariableDeclaration' &&
          node.declarations.every(({ init }) =>
            /^require\([^()]*\)[\w.]*$/.test(init ? source.textOf(init) : ''),
          );
    return source.program.body.every(
      (node) => this.nodes.has(node) || isImport(node) || isDirective(node),
    );
  }

  #isNeeded(value: Value): boolean {
    const { source } = value as SourceNode;
    const mentions = this.findings.mentions.get(value) ?? [];
    return (
      mentions.some((site) => !this.has(site) && !(site.iteration && this.has(site.iteration))) ||
      (this.isEmpty(source) && this.isLoaded(source))
    );
  }

  #kill({ source, node }: SourceNode): void {
    if (!this.overrides.kept.has(node)) this.nodes.add(node);
    this.touched.add(source);
  }

  #drop(value: Value): void {
    if (this.stays.has(value) || this.#gone.has(value)) return;
    this.#gone.add(value);
    for (const { source } of this.findings.mentions.get(value) ?? []) this.touched.add(source);
    for (const { source, node } of this.findings.handovers.get(value) ?? []) {
      const around = source.ancestorsOf(node).find(({ type }) => type !== 'AssignmentExpression')!;
      if (node.type !== 'AssignmentExpression') this.#kill({ source, node });
      else if (around.type === 'ExpressionStatement') this.#kill({ source, node: around });
    }
  }

  #dropRedundantFunctions(): void {
    for (const [value, calls] of this.findings.followed) {
      const body = isFunction(value.node) ? value.node.body : null;
      if (!body || !(this.#isEmptied(body) || this.#isRedundant(body))) continue;
      for (const { source, node } of calls) {
        if (node.type === 'CallExpression') this.#redundantCalls.add(node);
        this.touched.add(source);
      }
      this.#drop(value);
      const { source, node } = value;
      const method = source.parentOf(node)!;
      if (method.type !== 'MethodDefinition' || method.accessibility !== 'private') continue;
      const uses = source.nodes.filter(
        (it) => it.type === 'MemberExpression' && keyName(it.property) === keyName(method.key),
      );
      if (uses.length > 0 && uses.every((use) => this.has({ source, node: use })))
        this.#kill({ source, node: method });
    }
  }

  /** Whether an expression did nothing but add layers that go. */
  #isRedundant(written: Node): boolean {
    let node = unwrap(written.type === 'AwaitExpression' ? written.argument : written);
    if (this.#redundantCalls.has(node)) return true;
    let hasLink = false;
    while (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
      if (this.links.has(node)) hasLink = true;
      else if (!hasLink || keyName(node.callee.property) !== 'route') return false;
      node = unwrap(node.callee.object);
    }
    return hasLink && node.type !== 'CallExpression';
  }

  #isEmptied(node: Node | null): boolean {
    if (!node || this.nodes.has(node)) return true;
    const statements = statementsOf(node) ?? [];
    const isDead = (each: Node): boolean => this.nodes.has(each);
    const isSpent = statements.every((each) => isDead(each) || this.findings.idle.has(each));
    return statements.some(isDead) && isSpent && !this.overrides.kept.has(node);
  }

  #sweep(source: SourceFile): void {
    const isUnused = (binding: Binding): boolean => {
      const { references } = binding;
      const hadUse = references.length > 0 || this.#gone.has(this.findings.values.get(binding)!);
      return hadUse && references.every((node) => this.has({ source, node }));
    };
    const bindings = [...new Set(source.bindings.values())];
    for (const binding of bindings) {
      const { declaration } = binding;
      const isOwn = /Declarat(?:or|ion)$|^Import/.test(declaration.type);
      if (!isOwn || this.has({ source, node: declaration }) || !isUnused(binding)) continue;
      const holder = source
        .ancestorsOf(declaration)
        .find(({ type }) => type !== 'VariableDeclaration')!;
      if (/^(?:Export|For)/.test(holder.type) || this.overrides.kept.has(declaration)) continue;
      const node = partDeclaring(source, binding);
      const others = node === declaration ? bindings.filter((it) => it.declaration === node) : [];
      if (others.every(isUnused)) this.#kill({ source, node });
    }
    for (const node of source.nodes) if (this.#isPointless(node)) this.#kill({ source, node });
  }

  #isPointless(node: Node): boolean {
    const isAllDead = (items: Node[]): boolean =>
      items.length > 0 && items.every((it) => this.nodes.has(it));
    if (node.type === 'IfStatement')
      return this.#isEmptied(node.consequent) && this.#isEmptied(node.alternate);
    if (node.type === 'ForOfStatement') return this.#isEmptied(node.body);
    const exported =
      node.type === 'ExportDefaultDeclaration'
        ? node.declaration
        : node.type === 'ExpressionStatement' &&
          node.expression.type === 'AssignmentExpression' &&
          node.expression.right;
    if (exported && exported.type === 'ObjectExpression') return isAllDead(childrenOf(exported));
    return node.type === 'ExpressionStatement'
      ? this.#isRedundant(node.expression)
      : isAllDead(itemsOf(node));
  }
}
