import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { isFunction, keyName, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { eagerNodesIn } from '../../scanner/parsing/ast/tree.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import { valuesNamedIn } from '../reading/language/functions.js';
import type { Findings, Frame, RunningStatement, Value } from '../reading/model.js';
import { importBehind, lookUp, pathOf } from '../reading/values.js';
import { codeAt } from './identity.js';

/** A statement that runs while the app starts, and whose place in that order may matter. */
export interface Step extends SourceNode {
  /** The same in each reading of the app. */
  key: string;
  /** It may change what other files see, as `await loadSecrets()` and `dotenv.config()` do. */
  acts: boolean;
  /** The package that it acts on, as `passport.use(…)` does. */
  package?: string;
  packages: Set<string>;
  /** It reads the environment, or a name that some code of the project writes to. */
  readsState: boolean;
  /** It registers a model under its name. */
  isModel: boolean;
  /** It calls `registerRoutes`. */
  registers: boolean;
}

const HARMLESS = /^(?:['"]|(?:console|log(?:ger)?|debug|module|exports|require\([^()]*\);?$)\b)/;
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

/** The nodes that run when some code does, with those of the project's functions that it calls. */
function nodesRunBy(site: SourceNode, frame: Frame, seen = new Set<Node>()): [SourceNode, Frame][] {
  const { source } = site;
  return eagerNodesIn(site.node).flatMap((node): [SourceNode, Frame][] => {
    const [callee] = 'callee' in node ? valuesNamedIn({ source, node: node.callee }, frame) : [];
    const own: [SourceNode, Frame] = [{ source, node }, frame];
    if (callee?.kind !== 'function' || !isFunction(callee.node) || seen.has(callee.node))
      return [own];
    seen.add(callee.node);
    const inner = [...callee.node.params, callee.node.body ?? []].flat();
    return [own, ...inner.flatMap((it) => nodesRunBy({ ...callee, node: it }, callee.frame, seen))];
  });
}

function packageOf(value: Value | undefined): string | undefined {
  return value && pathOf(value)?.split(/[.(]/)[0];
}

function stepOf(running: RunningStatement, written: Set<string>, isRouting: boolean): Step {
  const { source, node, frame } = running;
  const all = nodesRunBy(running, frame);
  const isRead = ({ source: file, node: id }: SourceNode): boolean =>
    id.type === 'Identifier' &&
    written.has(id.name) &&
    (file.parentOf(id)!.type === 'MemberExpression' ||
      !!file.bindings.get(id)?.references.includes(id));
  const values = valuesNamedIn({ source, node }, frame);
  const calls = eagerNodesIn(node).flatMap((it) =>
    'callee' in it ? source.textOf(it.callee) : [],
  );

  const root = node.type === 'ExpressionStatement' ? rootOf(node.expression) : undefined;
  const binding = root && source.bindings.get(root);
  const held = binding && lookUp(binding, frame);
  // What a module does to its own values, such as `schema.plugin(…)`, is done before any other file sees them.
  const isOwn = held ? !importBehind(held) && held.value.kind !== 'function' : false;
  const isPlainAct = !!root && !isOwn && !isRouting && !HARMLESS.test(source.textOf(node));
  const isGlobal =
    eagerNodesIn(node).some(({ type }) => type === 'AwaitExpression') ||
    calls.some((text) => SETS_ENVIRONMENT.test(text)) ||
    values.some((value) => SETS_ENVIRONMENT.test(packageOf(value) ?? '')) ||
    (!isRouting &&
      all.some(([it, from]) => from !== frame && sharedTargetOf(it.source, it.node) !== undefined));
  return {
    source,
    node,
    key: codeAt(running),
    acts: isGlobal || isPlainAct,
    package: isGlobal ? undefined : packageOf(held?.value),
    packages: new Set(isRouting ? [] : values.flatMap((value) => packageOf(value) ?? [])),
    readsState: all.some(([it]) => isRead(it)),
    isModel: calls.some((text) => /\b(?:model|define)$/.test(text)),
    registers: calls.some((text) => text.endsWith('registerRoutes')),
  };
}

const known = new WeakMap<Findings, Step[]>();

/** What an app does at load, in order. */
export function startUpOf(findings: Findings): Step[] {
  return remember(known, findings, () => {
    const written = new Set(['env']);
    for (const { source } of findings.modules.values())
      for (const node of source.nodes) {
        const target = sharedTargetOf(source, node);
        if (target) written.add(nameOf(target) ?? '');
      }
    const layers = findings.routers.flatMap((router) => router.layers);
    const routing = new Set(layers.flatMap(({ during }) => during.map(({ node }) => node)));
    const counts = new Map<string, number>();
    return findings.finished
      .map((running) => stepOf(running, written, routing.has(running.node)))
      .filter((it) => it.acts || it.readsState || it.registers || it.packages.size > 0)
      .map((step) => {
        counts.set(step.key, (counts.get(step.key) ?? 0) + 1);
        return { ...step, key: `${step.key} ${counts.get(step.key)}` };
      });
  });
}
