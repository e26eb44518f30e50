import type { Node } from 'oxc-parser';
import { isFunction, unwrap } from '../../../scanner/parsing/ast/expressions.js';
import type { NodeOf } from '../../../scanner/parsing/ast/tree.js';
import type { SourceNode } from '../../code/source-file.js';
import { instantiate } from './classes.js';
import { callRouter, makeRouter } from '../express.js';
import { follow, touchesRouters } from './functions.js';
import { REGISTER, serveTable } from '../generated.js';
import type { Interpreter } from '../interpreter.js';
import { memberOf } from './members.js';
import type { Frame, ListValue, Term, Value } from '../model.js';
import { combine, noteEnvironments } from './operators.js';
import { contentsOf, pathOf, primitive, routersIn, termAt, textIn, unknownAt } from '../values.js';

type Call = NodeOf<'CallExpression' | 'NewExpression' | 'ImportExpression'>;

/** What is handed an app only to serve it. */
const SERVES =
  /^(?:(?:node:)?(?:https?|http2|spdy)\.(?:create\w*Server|Server)|console\.\w+|serverless-http|supertest)$/;

export function evaluateCall(interpreter: Interpreter, node: Call, frame: Frame): Term {
  const site = { source: frame.source, node };
  if (node.type === 'ImportExpression')
    return required(interpreter, interpreter.evaluate(node.source, frame), site);

  const written = unwrap(node.callee);
  const isMethod = written.type === 'MemberExpression';
  const receiver = isMethod ? interpreter.evaluate(written.object, frame) : undefined;
  const name = isMethod ? methodName(interpreter, written, frame) : undefined;
  const at = { source: frame.source, node: written };
  const callee = !receiver
    ? interpreter.evaluate(written, frame)
    : name === undefined
      ? unknownAt(at, frame)
      : memberOf(receiver, name, at);
  const args = node.arguments.map((arg) => interpreter.evaluate(arg, frame));
  const form =
    node.type === 'CallExpression' ? ({ kind: 'call', callee, args } as const) : undefined;

  const known = pathOf(callee.value);
  if (known === 'require' && args[0]) return required(interpreter, args[0], site);
  if (known === 'express' || known === 'express.Router')
    return termAt(site, makeRouter(interpreter, known === 'express', args, site));
  if (known === REGISTER) serveTable(interpreter, args, site);
  const value =
    (receiver && name !== undefined && callMethod(interpreter, receiver.value, name, args, site)) ||
    callBuiltIn(known, args, site);
  if (value) return termAt(site, value, form);

  if (callee.value.kind === 'class')
    return termAt(site, instantiate(interpreter, callee.value, args, site));
  if (callee.value.kind === 'function') {
    const self = callee.value.self ?? receiver?.value;
    const matters = [{ ...callee.value, self }, ...args.map((arg) => arg.value)].some(
      (each, index) => (index === 0 ? touchesRouters(each) : routersIn(each).length > 0),
    );
    const result = matters ? follow(interpreter, callee.value, args, site, self) : undefined;
    if (result && !takesRequest(result.value) && touchesRouters(result.value))
      return termAt(site, result.value);
    if (!matters) readCallbacks(interpreter, args, site);
  } else if (known !== REGISTER && !SERVES.test(known ?? '')) {
    if (receiver && receiver.value.kind !== 'object') interpreter.lose(receiver.value, site);
    for (const { value: arg } of args) if (routersIn(arg).length > 0) interpreter.lose(arg, site);
    if (known === 'Object.assign' && args[0]?.value.kind === 'object') {
      const { members } = args[0].value;
      for (const [key, member] of members) members.set(key, unknownAt(member));
    }
    readCallbacks(interpreter, args, site);
  }
  const given = args.map((arg) => arg.value);
  return termAt(site, { kind: 'call', ...site, callee: callee.value, args: given }, form);
}

function methodName(
  interpreter: Interpreter,
  { property, computed }: { property: Node; computed: boolean },
  frame: Frame,
): string | undefined {
  if (!computed) return (property as { name: string }).name;
  return textIn(interpreter.evaluate(property, frame).value);
}

function required(interpreter: Interpreter, given: Term, site: SourceNode): Term {
  const specifier = textIn(given.value);
  if (specifier === undefined) {
    interpreter.findings.unfollowed.push(site);
    return unknownAt(site);
  }
  const form = { kind: 'import', specifier, name: '*' } as const;
  return termAt(site, interpreter.load(site, specifier, '*'), form);
}

/** Such a function runs only once the app serves. */
function takesRequest(value: Value): boolean {
  const [first] = value.kind === 'function' && isFunction(value.node) ? value.node.params : [];
  return first?.type === 'Identifier' && /^_?req(?:uest)?$/.test(first.name);
}

/** Nothing says when a callback runs, or how often. */
function readCallbacks(interpreter: Interpreter, args: Term[], site: SourceNode): void {
  for (const callback of args.flatMap(({ value }) => [...contentsOf(value)])) {
    if (callback.kind !== 'function' || takesRequest(callback) || !touchesRouters(callback))
      continue;
    const result = interpreter.under({ ...site, doubt: 'a callback' }, () =>
      follow(interpreter, callback, [], site),
    );
    if (result) interpreter.lose(result.value, site);
  }
}

function callMethod(
  interpreter: Interpreter,
  receiver: Value,
  name: string,
  args: Term[],
  site: SourceNode,
): Value | undefined {
  const [first] = args;
  if (receiver.kind === 'router' || receiver.kind === 'route') {
    const result = callRouter(interpreter, receiver, name, args, site);
    if (name === 'listen' || name === 'on') readCallbacks(interpreter, args, site);
    return result;
  }
  if (receiver.kind === 'list') return callList(interpreter, receiver, name, args, site);
  if (name === 'bind' && first && args.length === 1 && receiver.kind !== 'external')
    return receiver.kind === 'function' ? { ...receiver, self: first.value } : receiver;
  if (/^(?:toLowerCase|trim)$/.test(name) && textIn(receiver) !== undefined)
    return primitive(textIn(receiver)![name as 'trim']());
  return undefined;
}

function callList(
  interpreter: Interpreter,
  list: ListValue,
  name: string,
  args: Term[],
  site: SourceNode,
): Value | undefined {
  const first = args[0]?.value;
  if (list.isOpen || !first) return undefined;
  if (name === 'includes') {
    const operands = [first, ...list.items.map(({ value }) => value)];
    noteEnvironments(interpreter, operands);
    return combine(operands, (wanted, ...items) => items.includes(wanted)) ?? unknownAt(site).value;
  }
  const isSpread = args.some(({ form }) => form?.kind === 'spread');
  if (name === 'push' && interpreter.conditions.length === 0 && !isSpread)
    return primitive(list.items.push(...args));
  if ((name !== 'forEach' && name !== 'map') || first.kind !== 'function') return undefined;
  const outer = interpreter.iteration;
  const items = [...list.items].map((item, index) => {
    interpreter.iteration = item;
    return (
      follow(interpreter, first, [item, termAt(site, primitive(index))], site) ?? unknownAt(site)
    );
  });
  interpreter.iteration = outer;
  return { kind: 'list', ...site, items };
}

/** `Object.entries` and its kin, over which mounts are looped. */
function callBuiltIn(known: string | undefined, args: Term[], site: SourceNode): Value | undefined {
  const of = args[0]?.value;
  const [, name] = /^Object\.(keys|values|entries)$/.exec(known ?? '') ?? [];
  if (name === undefined || of?.kind !== 'object' || of.isOpen) return undefined;
  const items = [...of.members].map(([text, member]) => {
    const key = termAt(member, primitive(text));
    if (name !== 'entries') return name === 'keys' ? key : member;
    return termAt(member, { kind: 'list', ...site, items: [key, member] });
  });
  return { kind: 'list', ...site, items };
}
