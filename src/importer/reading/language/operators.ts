import type { Node } from 'oxc-parser';
import type { NodeOf } from '../../../scanner/parsing/ast/tree.js';
import type { Interpreter } from '../interpreter.js';
import type { Condition, Environment, Frame, Primitive, Term, Value } from '../model.js';
import { byEnvironment, primitive, termAt, textIn, unknownAt } from '../values.js';

type Operation = (...operands: Primitive[]) => Primitive;

/** Stands for every environment that the code does not name. */
export const ANY_OTHER = 'any other environment';

const OPERATIONS: Record<string, (a: number, b: number) => Primitive> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '&&': (a, b) => a && b,
  '||': (a, b) => a || b,
  '??': (a, b) => a ?? b,
};

/** The result of an operation, where each operand is constant or depends on NODE_ENV alone. */
export function combine(operands: Value[], operation: Operation): Value | undefined {
  const readers = operands.map(byEnvironment);
  if (!readers.every((reader) => reader !== undefined)) return undefined;
  const at = (environment: Environment): Primitive =>
    operation(...readers.map((reader) => reader(environment)));
  const varying = operands.filter((operand) => operand.kind === 'varying');
  if (varying.length === 0) return primitive(at(undefined));
  return { kind: 'varying', at, isDerived: varying.some(({ isDerived }) => isDerived) };
}

/** Works out `a + b * c` from its operands and the operators between them. */
export function arithmetic(operands: Value[], operators: readonly string[]): Value | undefined {
  const lastOf = (...wanted: string[]): number =>
    operators.findLastIndex((each) => wanted.includes(each));
  const at = [lastOf('+', '-'), lastOf('*', '/', '%'), operators.indexOf('**')].find(
    (index) => index >= 0,
  );
  if (at === undefined) return operands[0];
  const left = arithmetic(operands.slice(0, at + 1), operators.slice(0, at));
  const right = arithmetic(operands.slice(at + 1), operators.slice(at + 1));
  return left && right && combine([left, right], OPERATIONS[operators[at]!] as Operation);
}

/** Notes the texts among operands, where one of them is the environment. */
export function noteEnvironments(interpreter: Interpreter, operands: Value[]): void {
  if (!operands.some(({ kind }) => kind === 'varying')) return;
  for (const text of operands.map(textIn)) if (text) interpreter.findings.environments.add(text);
}

/** The outcome of a test that no switch can change: an app or a router is truthy. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'router') return true;
  return value.kind === 'primitive' && value.isFixed ? Boolean(value.value) : undefined;
}

/**
 * The conditions for the two sides of a test. Only one on NODE_ENV is understood: a switch that is
 * off today may be on tomorrow, so even a constant one is in doubt.
 */
export function branchesOf(test: Term, node: Node = test.node): [Condition, Condition] {
  const { source, value } = test;
  const side = (wanted: boolean): Condition => {
    const holds = (environment: Environment): boolean =>
      value.kind === 'varying' && Boolean(value.at(environment)) === wanted;
    // Where the variable is not set, a default that cannot be seen decides.
    const isKnown = value.kind === 'varying' && !(value.isDerived && holds(ANY_OTHER));
    return isKnown ? { source, node, holds } : { source, node, doubt: 'a condition' };
  };
  return [side(true), side(false)];
}

type Operator = NodeOf<
  'UnaryExpression' | 'BinaryExpression' | 'LogicalExpression' | 'ConditionalExpression'
>;

export function operate(interpreter: Interpreter, node: Operator, frame: Frame): Term {
  const site = { source: frame.source, node };
  const evaluate = (part: Node): Term => interpreter.evaluate(part, frame);
  const fixed = (value: boolean): Term => termAt(site, { kind: 'primitive', value, isFixed: true });
  const result = (operands: Term[], operation?: Operation, form?: Term['form']): Term => {
    const values = operands.map(({ value }) => value);
    const value = operation && combine(values, operation);
    if (value) return termAt(site, value, form);
    const chooses = node.type === 'LogicalExpression' || node.type === 'ConditionalExpression';
    if (chooses) for (const each of values) interpreter.lose(each, site);
    return unknownAt(site, frame);
  };

  if (node.type === 'UnaryExpression') {
    const operand = evaluate(node.argument);
    const truth = node.operator === '!' ? truthOf(operand.value) : undefined;
    if (truth !== undefined) return fixed(!truth);
    const operations: Record<string, Operation> = { '!': (a) => !a, '-': (a) => -Number(a) };
    return result([operand], operations[node.operator]);
  }
  if (node.type === 'ConditionalExpression') {
    const test = evaluate(node.test);
    const [yes, no] = branchesOf(test, node.test);
    const first = interpreter.under(yes, () => evaluate(node.consequent));
    const second = interpreter.under(no, () => evaluate(node.alternate));
    const choose: Operation = (wanted, a, b) => (wanted ? a : b);
    return result([test, first, second], test.value.kind === 'varying' ? choose : undefined);
  }
  const { operator } = node;
  const left = evaluate(node.left);
  const right =
    node.type === 'LogicalExpression'
      ? interpreter.under(branchesOf(left, node.left)[operator === '&&' ? 0 : 1], () =>
          evaluate(node.right),
        )
      : evaluate(node.right);
  if (left.value.kind === 'router' && right.value.kind === 'primitive' && /^[!=]=/.test(operator))
    return fixed(operator.startsWith('!'));
  noteEnvironments(interpreter, [left.value, right.value]);
  // In `FLAG && isProduction`, the flag is a switch too.
  const hasSwitch = [left, right].some(
    ({ value }) => value.kind === 'primitive' && typeof value.value !== 'string',
  );
  const operation =
    node.type === 'LogicalExpression' && hasSwitch ? undefined : OPERATIONS[operator];
  const form = { kind: 'arithmetic', left, operator, right } as const;
  return result([left, right], operation as Operation, form);
}
