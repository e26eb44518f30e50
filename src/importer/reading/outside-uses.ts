import type { Node } from 'oxc-parser';
import { isCast, isFunction, keyName } from '../../scanner/parsing/ast/expressions.js';
import { importsOf } from '../../scanner/parsing/ast/modules.js';
import { isType } from '../../scanner/parsing/ast/statements.js';
import { contains } from '../../scanner/parsing/ast/tree.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import type { Interpreter } from './interpreter.js';
import type { ExpressLayer, Findings, Router, Value } from './model.js';
import { outsideImports } from './outside-imports.js';
import { contentsOf, memberValue } from './values.js';

/* What code that was not followed may do to the app: a test, a second entry, or a function that runs later. */

/** The members of an app that add no route. */
const INERT = /^(?:listen|set|locals|settings|on|once|emit|enabled?|disabled?|render|engine)$/;
/** The functions that are handed an app only to serve it. */
const SERVES = /(?:^|\.)(?:create\w*Server|Server|serverless|supertest|request|agent)$/;

/** A file, and all that it loads in turn. */
export function loadedBy(file: string, { loads }: Findings): Set<string> {
  const files = new Set([file]);
  for (const each of files)
    for (const load of loads) if (load.source.file === each) files.add(load.file);
  return files;
}

/** The uses of the variable that an identifier declares or assigns. Undefined if other files can use it too. */
function usesOf(source: SourceFile, id: Node): Node[] | undefined {
  const binding = source.bindings.get(id);
  const holder = binding && source.parentOf(source.parentOf(binding.declaration)!);
  if (!binding || holder?.type === 'ExportNamedDeclaration') return undefined;
  return binding.references.filter((node) => {
    const parent = source.parentOf(node)!;
    return parent.type !== 'AssignmentExpression' || parent.left !== node;
  });
}

/** Whether an expression that gives an app is used for nothing but to serve it, as in `request(app)`. */
function onlyServes(source: SourceFile, node: Node, seen = new Set<Node>()): boolean {
  const parent = source.parentOf(node)!;
  if (seen.has(node) || source.ancestorsOf(node).some(isType)) return true;
  seen.add(node);
  const isOnlyServed = (id: Node): boolean =>
    usesOf(source, id)?.every((use) => onlyServes(source, use, seen)) ?? false;
  if (isCast(parent) || parent.type === 'AwaitExpression') return onlyServes(source, parent, seen);
  if (parent.type === 'VariableDeclarator') return isOnlyServed(parent.id);
  if (parent.type === 'AssignmentExpression') return isOnlyServed(parent.left);
  if (parent.type === 'CallExpression') return SERVES.test(source.textOf(parent.callee));
  if (parent.type !== 'MemberExpression')
    return /^(?:ExpressionStatement|IfStatement|UnaryExpression)$/.test(parent.type);
  const [name = '', call] = [keyName(parent.property, parent.computed), source.parentOf(parent)!];
  if (name === 'default') return onlyServes(source, parent, seen);
  return name === 'get' ? 'arguments' in call && call.arguments.length === 1 : INERT.test(name);
}

class OutsideUses {
  readonly #layers: ExpressLayer[];

  constructor(private readonly interpreter: Interpreter) {
    this.#layers = interpreter.findings.routers.flatMap(({ layers }) => layers);
  }

  /** Whether a value holds a router, or a function or a class that has added to one. */
  matters(value: Value): boolean {
    return [...contentsOf(value)].some((it) => it.kind === 'router' || this.#addedBy(it).length);
  }

  #addedBy(value: Value): ExpressLayer[] {
    if (value.kind !== 'function' && value.kind !== 'class') return [];
    return this.#layers.filter(({ during }) =>
      during.some(({ source, node }) => source === value.source && contains(value.node, node)),
    );
  }

  /** Follows an expression that gives a value, or an identifier that is bound to it. `file` is where it was taken from. */
  follow(value: Value, site: SourceNode, file?: string): void {
    const { source, node } = site;
    if (!this.matters(value) || source.ancestorsOf(node).some(isType)) return;
    const parent = source.parentOf(node)!;
    const name = parent.type === 'MemberExpression' && keyName(parent.property, parent.computed);
    if (isCast(parent) || parent.type === 'AwaitExpression')
      this.follow(value, { source, node: parent }, file);
    else if (name && value.kind === 'object')
      this.follow(memberValue(value, name), { source, node: parent }, file);
    else if (parent.type === 'VariableDeclarator') this.bind(value, source, parent.id, file);
    else for (const each of contentsOf(value)) this.#use(each, site, each === value, file);
  }

  bind(value: Value, source: SourceFile, pattern: Node, file?: string): void {
    const uses = usesOf(source, pattern);
    if (uses) for (const node of uses) this.follow(value, { source, node }, file);
    else if (pattern.type === 'ObjectPattern' && value.kind === 'object')
      for (const part of pattern.properties) {
        const name = part.type === 'Property' && keyName(part.key, part.computed);
        if (name) this.bind(memberValue(value, name), source, part.value, file);
        else this.bind(value, source, part, file);
      }
    else this.lose(value, { source, node: pattern }, file);
  }

  lose(value: Value, site: SourceNode, file?: string): void {
    for (const each of contentsOf(value)) this.#use(each, site, false, file);
  }

  /** With `isDirect`, the site gives the value itself, and not something that holds it. */
  #use(value: Value, site: SourceNode, isDirect: boolean, file?: string): void {
    const { interpreter } = this;
    const { source, node } = site;
    const added = this.#addedBy(value);
    if (value.kind === 'router') {
      if (!value.isApp || !isDirect || !onlyServes(source, node)) interpreter.lose(value, site);
      if (value.isApp && file !== undefined) this.#share(file, [], site);
    } else if (added.length > 0 && (value.kind === 'function' || value.kind === 'class')) {
      // With arguments, a factory may build another app, which `registerRoutes` would serve too.
      const isFixed = isFunction(value.node) && value.node.params.length === 0;
      const call = source.parentOf(node)!;
      const isCalled = isDirect && call.type === 'CallExpression' && call.callee === node;
      this.#share(value.source.file, added, site);
      if (!isFixed) for (const layer of added) layer.conditions.push({ ...site, doubt: SHARED });
      if (!isCalled || !onlyServes(source, call))
        for (const app of new Set(added.map(({ router }) => router)))
          if (app.isApp) interpreter.lose(app, site);
    }
  }

  /** Other code gets the app as `file` leaves it. What the entry adds later must not move into that. */
  #share(file: string, added: ExpressLayer[], site: SourceNode): void {
    const files = loadedBy(file, this.interpreter.findings);
    for (const layer of this.#layers) {
      const { during } = layer;
      const step = during.findLast(({ source, node }) => !source.isInFunction(node)) ?? during[0];
      if (step && !files.has(step.source.file) && !added.includes(layer))
        layer.conditions.push({ ...site, doubt: SHARED });
    }
  }
}

/** The doubt about a layer that other users of the app may not have. */
export const SHARED = 'a second user of the app';

/** Marks the routers and layers that code which was not followed may use or change. */
export function markOutsideUses(interpreter: Interpreter): void {
  const { findings, workspace } = interpreter;
  const { modules, values, evaluated, routers } = findings;
  const uses = new OutsideUses(interpreter);
  for (const { source } of modules.values())
    for (const binding of new Set(source.bindings.values())) {
      const value = values.get(binding);
      const unreached = binding.references.filter((node) => !evaluated.has(node));
      if (value) for (const node of unreached) uses.follow(value, { source, node });
    }

  const exportsOf = (file: string): Value => memberValue(modules.get(file)!, 'exports');
  const wanted = new Set([...modules.keys()].filter((file) => uses.matters(exportsOf(file))));
  for (const site of outsideImports((file) => wanted.has(file), findings, workspace)) {
    const { source, node, file } = site;
    if (node.type === 'ImportDeclaration')
      importsOf(node).forEach(({ name }, index) =>
        uses.bind(interpreter.exportOf(file, name), source, node.specifiers[index]!.local, file),
      );
    else if (node.type.endsWith('Expression')) uses.follow(exportsOf(file), site, file);
    else uses.lose(exportsOf(file), site, file);
  }

  // A router that a second app, or a router outside the app, has mounted serves there too.
  const mounted = new Set(routers.flatMap(({ layers }) => layers.map((it) => it.mounted)));
  const roots = new Map<Router, Router>();
  const enter = (router: Router, root: Router): void => {
    for (const layer of router.layers) {
      const inner = layer.mounted;
      if (!inner || roots.get(inner) === root) continue;
      if (roots.has(inner)) inner.escape ??= layer;
      roots.set(inner, root);
      enter(inner, root);
    }
  };
  for (const router of routers) if (!mounted.has(router)) enter(router, router);
}
