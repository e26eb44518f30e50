import type { Node } from 'oxc-parser';
import { keyName } from '../../../scanner/parsing/ast/expressions.js';
import { isType, namesIn } from '../../../scanner/parsing/ast/statements.js';
import { childrenOf, eagerNodesIn, type NodeOf } from '../../../scanner/parsing/ast/tree.js';
import { declareExport, declareRequire } from './exports.js';
import type { Ending, Interpreter } from '../interpreter.js';
import { handOver, memberOf } from './members.js';
import type { Condition, Frame, Term } from '../model.js';
import { branchesOf, truthOf } from './operators.js';
import { frameOf, lookUp, termAt, unknownAt } from '../values.js';

export function bind(interpreter: Interpreter, pattern: Node, term: Term, frame: Frame): void {
  const { source } = frame;
  const site = { source, node: pattern };
  if (pattern.type === 'Identifier') {
    const binding = source.bindings.get(pattern);
    if (!binding)
      return pattern.name === 'exports' ? undefined : interpreter.lose(term.value, site);
    const isAssignment = binding.references.includes(pattern);
    const owner = (isAssignment && frameOf(binding, frame)) || frame;
    const isCertain = !binding.isReassigned || interpreter.since(owner).length === 0;
    for (const each of isCertain ? [] : [term, lookUp(binding, frame)])
      if (each) interpreter.lose(each.value, site);
    const held = isCertain ? term : unknownAt(site);
    owner.variables.set(binding, held);
    interpreter.findings.evaluated.add(pattern);
    if (binding.scope.type === 'Program') interpreter.findings.values.set(binding, held.value);
  } else if (pattern.type === 'AssignmentPattern') {
    const isMissing = term.value.kind === 'member' && term.value.of.kind === 'object';
    bind(interpreter, pattern.left, isMissing ? unknownAt(site) : term, frame);
  } else if (pattern.type === 'ObjectPattern' || pattern.type === 'ArrayPattern') {
    const parts = pattern.type === 'ObjectPattern' ? pattern.properties : pattern.elements;
    parts.forEach((part, index) => {
      if (!part) return;
      const at = { source, node: part };
      const name = part.type === 'Property' ? keyName(part.key, part.computed) : String(index);
      const isKnown = name !== undefined && part.type !== 'RestElement';
      if (!isKnown) interpreter.lose(term.value, at);
      const given = isKnown ? memberOf(term, name, at) : unknownAt(at);
      bind(interpreter, part.type === 'Property' ? part.value : part, given, frame);
    });
  } else for (const id of namesIn(pattern)) bind(interpreter, id, term, frame);
}

export function run(
  interpreter: Interpreter,
  statements: readonly Node[],
  frame: Frame,
  mayPause = false,
): Ending {
  for (const statement of statements) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    const binding =
      node.type === 'FunctionDeclaration' && node.id && frame.source.bindings.get(node.id);
    if (binding && !frame.variables.has(binding))
      bind(interpreter, node.id!, interpreter.evaluate(node, frame), frame);
  }
  for (const [index, node] of statements.entries()) {
    if (mayPause && eagerNodesIn(node).some(({ type }) => type === 'AwaitExpression')) {
      const { conditions, postponed } = interpreter;
      // Of two functions that wait, either may go on first.
      const race: Condition[] =
        postponed.length > 0 ? [{ source: frame.source, node, doubt: 'an await' }] : [];
      postponed.push(() => {
        interpreter.conditions = [...conditions, ...race];
        run(interpreter, statements.slice(index), frame);
      });
      return undefined;
    }
    const isCertain = interpreter.conditions.length === 0 && !interpreter.iteration;
    const step = { source: frame.source, node, frame, started: interpreter.layerCount, isCertain };
    interpreter.running.push(step);
    const ending = execute(interpreter, node, frame);
    interpreter.running.pop();
    if (/^(?:ExpressionStatement|(?:Variable|ExportDefault)Declaration)$/.test(node.type))
      interpreter.findings.finished.push(step);
    if (ending) return ending;
  }
  return undefined;
}

/** Runs statements that may not run. If they can leave their block, all that follows is in doubt. */
function perhaps(
  interpreter: Interpreter,
  condition: Condition,
  nodes: Node[],
  frame: Frame,
): void {
  const ending = interpreter.under(condition, () => run(interpreter, nodes, frame));
  if (ending?.result) interpreter.lose(ending.result.value, ending.result);
  const leaves = nodes
    .flatMap(eagerNodesIn)
    .find(
      ({ type }) =>
        /^(?:Return|Continue)Statement$/.test(type) ||
        (type === 'BreakStatement' && interpreter.iteration),
    );
  if (leaves)
    interpreter.conditions = [
      ...interpreter.conditions,
      { source: frame.source, node: leaves, doubt: 'a condition' },
    ];
}

function execute(interpreter: Interpreter, node: Node, frame: Frame): Ending {
  const { source } = frame;
  const site = { source, node };
  switch (node.type) {
    case 'ExpressionStatement':
      interpreter.evaluate(node.expression, frame);
      return undefined;
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) {
        const term = init ? interpreter.evaluate(init, frame) : unknownAt({ source, node: id });
        bind(interpreter, id, term, frame);
      }
      return undefined;
    case 'ClassDeclaration':
      if (node.id) bind(interpreter, node.id, interpreter.evaluate(node, frame), frame);
      return undefined;
    case 'TSEnumDeclaration': {
      const members = new Map<string, Term>();
      for (const { id, initializer } of node.body.members)
        if (initializer) members.set(keyName(id)!, interpreter.evaluate(initializer, frame));
      const { conditions } = interpreter;
      const term = termAt(site, { kind: 'object', ...site, members, conditions });
      bind(interpreter, node.id, term, frame);
      return undefined;
    }
    case 'BlockStatement':
      return run(interpreter, node.body, frame);
    case 'ReturnStatement': {
      const result = node.argument ? interpreter.evaluate(node.argument, frame) : undefined;
      if (result) handOver(interpreter, result, site);
      return { result };
    }
    case 'IfStatement': {
      const test = interpreter.evaluate(node.test, frame);
      const truth = truthOf(test.value);
      if (truth !== undefined) {
        const branch = truth ? node.consequent : node.alternate;
        if (!branch) interpreter.findings.idle.add(node);
        return branch ? run(interpreter, [branch], frame) : undefined;
      }
      const [yes, no] = branchesOf(test, node.test);
      perhaps(interpreter, yes, [node.consequent], frame);
      if (node.alternate) perhaps(interpreter, no, [node.alternate], frame);
      return undefined;
    }
    case 'TryStatement': {
      const ending = run(interpreter, node.block.body, frame);
      const { handler, finalizer } = node;
      if (handler)
        interpreter.under({ source, node: handler, doubt: 'a catch' }, () =>
          run(interpreter, [handler.body], frame),
        );
      return (finalizer && run(interpreter, finalizer.body, frame)) ?? ending;
    }
    case 'ForOfStatement':
      return loop(interpreter, node, frame);
    case 'TSImportEqualsDeclaration':
      declareRequire(interpreter, node, frame);
      return undefined;
    case 'FunctionDeclaration':
    case 'ImportDeclaration':
      return undefined;
    default:
      if (declareExport(interpreter, node, frame) || isType(node)) return undefined;
      // Other loops, switches and the like.
      for (const child of childrenOf(node)) {
        if (/Expression$|^Identifier$/.test(child.type))
          interpreter.under({ ...site, doubt: 'a loop or a switch' }, () =>
            interpreter.lose(interpreter.evaluate(child, frame).value, site),
          );
        else perhaps(interpreter, { ...site, doubt: 'a loop or a switch' }, [child], frame);
      }
      return undefined;
  }
}

function loop(interpreter: Interpreter, node: NodeOf<'ForOfStatement'>, frame: Frame): Ending {
  const site = { source: frame.source, node };
  const { value } = interpreter.evaluate(node.right, frame);
  const pattern =
    node.left.type === 'VariableDeclaration' ? node.left.declarations[0]!.id : node.left;
  if (value.kind !== 'list' || value.isOpen) {
    interpreter.lose(value, site);
    bind(interpreter, pattern, unknownAt({ ...site, node: pattern }), frame);
    perhaps(interpreter, { ...site, doubt: 'a loop' }, [node.body], frame);
    return undefined;
  }
  const outer = interpreter.iteration;
  let ending: Ending;
  for (const item of [...value.items]) {
    interpreter.iteration = item;
    bind(interpreter, pattern, item, frame);
    ending ??= run(interpreter, [node.body], frame);
  }
  interpreter.iteration = outer;
  return ending;
}
