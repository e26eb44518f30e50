import type { Node } from 'oxc-parser';
import { isFunction, keyName, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { eagerNodesIn, nodesIn } from '../../scanner/parsing/ast/tree.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import { valuesNamedIn } from '../reading/language/functions.js';
import type { Findings, Frame, RunningStatement, Value } from '../reading/model.js';
import { importBehind, lookUp, pathOf } from '../reading/values.js';
import { codeAt } from './identity.js';

/** A statement that runs while the app starts. */
export interface Step extends SourceNode {
  /** The same in each reading of the app. */
  key: string;
  /** It does something that other files may count on, as `passport.use(…)` and `mongoose.model(…)` do. */
  acts: boolean;
  /** The names of the variables and members that it may write. */
  writes: Set<string>;
  reads: Set<string>;
  /** The package that it sets up, and those that it uses. */
  setsUp?: string;
  packages: (string | undefined)[];
  /** It calls `registerRoutes`. */
  registers: boolean;
}

const HARMLESS = /^(?:['"]|require\([^()]*\);?$|(?:console|log(?:ger)?|debug|module|exports)\b)/;
const SETS_ENVIRONMENT = /dotenv|loadEnv/i;
const MUTATES = /^(?:set|add|push|unshift|splice|delete|clear|load\w*)$/;

/** What a node writes to: the left of an assignment, the list of a `push`, and so on. */
function targetOf(node: Node): Node | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  if (node.type === 'UpdateExpression') return node.argument;
  if (node.type === 'UnaryExpression')
    return node.operator === 'delete' ? node.argument : undefined;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const name = keyName(node.callee.property) ?? '';
  if (name === 'assign' || name === 'defineProperty') return node.arguments[0];
  return MUTATES.test(name) ? node.callee.object : undefined;
}

/** The last name in `a.b.c` or `a.b[key]`. */
function nameOf(written: Node): string | undefined {
  const node = unwrap(written);
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' ? node.name : undefined;
  return keyName(node.property, node.computed) ?? nameOf(node.object);
}

/** The first name in `a.b().c = d`. */
function rootOf(written: Node): Node {
  const node = unwrap(written);
  const inner = 'callee' in node ? node.callee : 'left' in node ? node.left : undefined;
  return node.type === 'MemberExpression' ? rootOf(node.object) : inner ? rootOf(inner) : node;
}

/** What a node writes to, unless that is a request, a function's own variable or the module's first export. */
function sharedTargetOf(source: SourceFile, node: Node): Node | undefined {
  const target = targetOf(node);
  if (!target) return undefined;
  const root = rootOf(target);
  const [name, binding] = [source.textOf(root), source.bindings.get(root)];
  const isLocal = binding && binding.scope.type !== 'Program' && root === target;
  const isExport = /^(?:module|exports)$/.test(name) && !source.isInFunction(node);
  return isLocal || isExport || /^(?:req|res|request|response|app)$/.test(name)
    ? undefined
    : target;
}

/** The nodes that run when some code does, with those of the project's functions and classes that it calls. */
function nodesRunBy({ source, node }: SourceNode, frame: Frame, seen: Set<Node>): SourceNode[] {
  const isEntered = (it: Node): boolean =>
    it === node ||
    !isFunction(it) ||
    (source.parentOf(it) as { kind?: string }).kind === 'constructor';
  return nodesIn(node, isEntered).flatMap((each) => {
    const named = 'callee' in each ? valuesNamedIn({ source, node: each.callee }, frame) : [];
    const called = named.flatMap((it) => {
      if ((it.kind !== 'function' && it.kind !== 'class') || seen.has(it.node)) return [];
      return nodesRunBy(it, it.frame, seen.add(it.node));
    });
    return [{ source, node: each }, ...called];
  });
}

function namesWrittenBy(sites: SourceNode[]): string[] {
  return sites.flatMap(({ source, node }) => {
    const target = sharedTargetOf(source, node);
    return (target && nameOf(target)) ?? [];
  });
}

function packageOf(value: Value | undefined): string | undefined {
  return value && pathOf(value)?.split(/[.(]/)[0];
}

/** `written` has every name that the project writes to anywhere. */
function stepOf(running: RunningStatement, written: Set<string>, isRouting: boolean): Step {
  const { source, node, frame } = running;
  const [all, own] = [nodesRunBy(running, frame, new Set()), eagerNodesIn(node)];
  const packages = valuesNamedIn(running, frame).map(packageOf);
  const calls = own.flatMap((it) => ('callee' in it ? source.textOf(it.callee) : []));
  const root = node.type === 'ExpressionStatement' ? rootOf(node.expression) : undefined;
  const binding = root && source.bindings.get(root);
  const held = binding && lookUp(binding, frame);
  // What a module does to its own values, as in `schema.plugin(…)`, is done before other files see them.
  const isOwn = held && !importBehind(held) && held.value.kind !== 'function';
  const isAct = !!root && !isOwn && !isRouting && !HARMLESS.test(source.textOf(node));
  const setsUp = isAct ? packageOf(held?.value) : undefined;
  const waits = own.some(({ type }) => type === 'AwaitExpression');
  const setsEnv = [...calls, ...packages].some((it) => SETS_ENVIRONMENT.test(it ?? ''));
  const isUnread = isAct && !!held && !setsUp && all.length === own.length && !targetOf(own[1]!);
  const writes = waits || isUnread ? written : new Set(isRouting ? [] : namesWrittenBy(all));
  if (setsEnv || setsUp || (isAct && all.length > own.length)) writes.add('process');
  const reads = all.flatMap(({ node: it }) => (it.type === 'Identifier' ? it.name : []));
  return {
    ...running,
    key: codeAt(running),
    acts: isAct || waits || setsEnv || calls.some((text) => /\b(?:model|define)$/.test(text)),
    writes,
    reads: new Set(reads.filter((name) => written.has(name))),
    setsUp,
    packages: isRouting ? [] : packages,
    registers: calls.some((text) => text.endsWith('registerRoutes')),
  };
}

/** What an app does at load, in order. */
export function startUpOf({ modules, routers, finished }: Findings): Step[] {
  const code = [...modules.values()].flatMap(({ source }) =>
    source.nodes.map((node) => ({ source, node })),
  );
  const written = new Set(['process', ...namesWrittenBy(code)]);
  const layers = routers.flatMap((router) => router.layers);
  const routing = new Set(layers.flatMap(({ during }) => during.map(({ node }) => node)));
  return finished.map((running) => stepOf(running, written, routing.has(running.node)));
}
