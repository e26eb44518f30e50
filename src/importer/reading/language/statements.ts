import type { Node } from 'oxc-parser';
import { keyName } from '../../../scanner/parsing/ast/expressions.js';
import { isType, namesIn } from '../../../scanner/parsing/ast/statements.js';
import { childrenOf, eagerNodesIn, type NodeOf } from '../../../scanner/parsing/ast/tree.js';
import { declareExport, declareRequire } from './exports.js';
import type { Ending, Machine } from '../machine.js';
import { handOver, memberOf } from './members.js';
import type { Condition, Frame, Term } from '../model.js';
import { branchesOf } from './operators.js';
import { frameOf, lookUp, termAt, unknownAt } from '../values.js';

export function bind(machine: Machine, pattern: Node, term: Term, frame: Frame): void {
  const { source } = frame;
  const site = { source, node: pattern };
  if (pattern.type === 'Identifier') {
    const binding = source.bindings.get(pattern);
    if (!binding) return pattern.name === 'exports' ? undefined : machine.lose(term.value, site);
    const isAssignment = binding.references.includes(pattern);
    const owner = (isAssignment && frameOf(binding, frame)) || frame;
    const isCertain = !binding.isReassigned || machine.since(owner).length === 0;
    for (const each of isCertain ? [] : [term, lookUp(binding, frame)])
      if (each) machine.lose(each.value, site);
    const held = isCertain ? term : unknownAt(site);
    owner.variables.set(binding, held);
    machine.findings.evaluated.add(pattern);
    if (binding.scope.type === 'Program') machine.findings.values.set(binding, held.value);
  } else if (pattern.type === 'AssignmentPattern') {
    const isMissing = term.value.kind === 'member' && term.value.of.kind === 'object';
    bind(machine, pattern.left, isMissing ? unknownAt(site) : term, frame);
  } else if (pattern.type === 'ObjectPattern' || pattern.type === 'ArrayPattern') {
    const parts = pattern.type === 'ObjectPattern' ? pattern.properties : pattern.elements;
    parts.forEach((part, index) => {
      if (!part) return;
      const at = { source, node: part };
      const name = part.type === 'Property' ? keyName(part.key, part.computed) : String(index);
      const isKnown = name !== undefined && part.type !== 'RestElement';
      if (!isKnown) machine.lose(term.value, at);
      const given = isKnown ? memberOf(term, name, at) : unknownAt(at);
      bind(machine, part.type === 'Property' ? part.value : part, given, frame);
    });
  } else for (const id of namesIn(pattern)) bind(machine, id, term, frame);
}

export function run(
  machine: Machine,
  statements: readonly Node[],
  frame: Frame,
  mayPause = false,
): Ending {
  for (const statement of statements) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    const binding =
      node.type === 'FunctionDeclaration' && node.id && frame.source.bindings.get(node.id);
    if (binding && !frame.variables.has(binding))
      bind(machine, node.id!, machine.evaluate(node, frame), frame);
  }
  for (const [index, node] of statements.entries()) {
    if (mayPause && eagerNodesIn(node).some(({ type }) => type === 'AwaitExpression')) {
      const { conditions, postponed } = machine;
      // Of two functions that wait, either may go on first.
      const race: Condition[] =
        postponed.length > 0 ? [{ source: frame.source, node, doubt: 'an await' }] : [];
      postponed.push(() => {
        machine.conditions = [...conditions, ...race];
        run(machine, statements.slice(index), frame);
      });
      return undefined;
    }
    const isCertain = machine.conditions.length === 0 && !machine.iteration;
    machine.running.push({
      source: frame.source,
      node,
      frame,
      started: machine.layerCount,
      isCertain,
    });
    const ending = execute(machine, node, frame);
    machine.running.pop();
    if (ending) return ending;
  }
  return undefined;
}

/** Runs statements that may not run. If they can leave their block, all that follows is in doubt. */
function perhaps(machine: Machine, condition: Condition, nodes: Node[], frame: Frame): void {
  const ending = machine.under(condition, () => run(machine, nodes, frame));
  if (ending?.result) machine.lose(ending.result.value, ending.result);
  const leaves = nodes
    .flatMap(eagerNodesIn)
    .find(
      ({ type }) =>
        /^(?:Return|Continue)Statement$/.test(type) ||
        (type === 'BreakStatement' && machine.iteration),
    );
  if (leaves)
    machine.conditions = [
      ...machine.conditions,
      { source: frame.source, node: leaves, doubt: 'a condition' },
    ];
}

function execute(machine: Machine, node: Node, frame: Frame): Ending {
  const { source } = frame;
  const site = { source, node };
  switch (node.type) {
    case 'ExpressionStatement':
      machine.evaluate(node.expression, frame);
      return undefined;
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations)
        bind(
          machine,
          id,
          init ? machine.evaluate(init, frame) : unknownAt({ source, node: id }),
          frame,
        );
      return undefined;
    case 'ClassDeclaration':
      if (node.id) bind(machine, node.id, machine.evaluate(node, frame), frame);
      return undefined;
    case 'TSEnumDeclaration': {
      const members = new Map<string, Term>();
      for (const { id, initializer } of node.body.members)
        if (initializer) members.set(keyName(id)!, machine.evaluate(initializer, frame));
      const { conditions } = machine;
      bind(machine, node.id, termAt(site, { kind: 'object', ...site, members, conditions }), frame);
      return undefined;
    }
    case 'BlockStatement':
      return run(machine, node.body, frame);
    case 'ReturnStatement': {
      const result = node.argument ? machine.evaluate(node.argument, frame) : undefined;
      if (result) handOver(machine, result, site);
      return { result };
    }
    case 'IfStatement': {
      const [yes, no] = branchesOf(machine.evaluate(node.test, frame), node.test);
      perhaps(machine, yes, [node.consequent], frame);
      if (node.alternate) perhaps(machine, no, [node.alternate], frame);
      return undefined;
    }
    case 'TryStatement': {
      const ending = run(machine, node.block.body, frame);
      const { handler, finalizer } = node;
      if (handler)
        machine.under({ source, node: handler, doubt: 'a catch' }, () =>
          run(machine, [handler.body], frame),
        );
      return (finalizer && run(machine, finalizer.body, frame)) ?? ending;
    }
    case 'ForOfStatement':
      return loop(machine, node, frame);
    case 'TSImportEqualsDeclaration':
      declareRequire(machine, node, frame);
      return undefined;
    case 'FunctionDeclaration':
    case 'ImportDeclaration':
      return undefined;
    default:
      if (declareExport(machine, node, frame) || isType(node)) return undefined;
      // Other loops, switches and the like.
      for (const child of childrenOf(node)) {
        if (/Expression$|^Identifier$/.test(child.type))
          machine.under({ ...site, doubt: 'a loop or a switch' }, () =>
            machine.lose(machine.evaluate(child, frame).value, site),
          );
        else perhaps(machine, { ...site, doubt: 'a loop or a switch' }, [child], frame);
      }
      return undefined;
  }
}

function loop(machine: Machine, node: NodeOf<'ForOfStatement'>, frame: Frame): Ending {
  const site = { source: frame.source, node };
  const { value } = machine.evaluate(node.right, frame);
  const pattern =
    node.left.type === 'VariableDeclaration' ? node.left.declarations[0]!.id : node.left;
  if (value.kind !== 'list' || value.isOpen) {
    machine.lose(value, site);
    bind(machine, pattern, unknownAt({ ...site, node: pattern }), frame);
    perhaps(machine, { ...site, doubt: 'a loop' }, [node.body], frame);
    return undefined;
  }
  const outer = machine.iteration;
  let ending: Ending;
  for (const item of [...value.items]) {
    machine.iteration = item;
    bind(machine, pattern, item, frame);
    ending ??= run(machine, [node.body], frame);
  }
  machine.iteration = outer;
  return ending;
}
