import { remember } from '../../base/collections.js';
import { isFunction, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { namesIn, statementsOf } from '../../scanner/parsing/ast/statements.js';
import { shortHash } from '../../text/hash.js';
import type { SourceNode } from '../code/source-file.js';
import type { CallValue, Value } from '../reading/model.js';
import { isKnownTo } from './packages.js';

/** What tells two values apart, in a form that holds from one reading of an app to the next. */
export interface Identity {
  /** The same for the same code with the same arguments, wherever that code has moved. */
  text: string;
  /** What it is made from that exists once and may keep state, such as a rate limiter. */
  parts: object[];
}

/** Whether calling a factory twice is as good as sharing one result: it does nothing but return a function. */
export function keepsNoState(call: CallValue): boolean {
  const { callee } = call;
  if (callee.kind !== 'function' || !isFunction(callee.node))
    return isKnownTo('keepsNoState', call);
  const { body, params } = callee.node;
  const [only, more] = statementsOf(body) ?? [];
  const result = only ? only.type === 'ReturnStatement' && !more && only.argument : body;
  const isFixed = params
    .flatMap(namesIn)
    .every((id) => !callee.source.bindings.get(id)?.isReassigned);
  const hasDefault = params.some(
    (param) => param.type === 'AssignmentPattern' && param.right.type !== 'Literal',
  );
  return !!result && isFunction(unwrap(result)) && isFixed && !hasDefault;
}

export function codeAt({ source, node }: SourceNode): string {
  return `${source.file}#${shortHash(source.textOf(node).replace(/\s*\n\s*/g, '\n'), 12)}`;
}

const known = new WeakMap<Value, Identity>();

export function identityOf(value: Value): Identity {
  return remember(known, value, () => {
    const parts: object[] = [];
    return { text: describe(value, parts, new Set()), parts };
  });
}

function describe(value: Value, parts: object[], seen: Set<Value>): string {
  const each = (values: Value[]): string => values.map((it) => describe(it, parts, seen)).join();
  switch (value.kind) {
    case 'primitive':
      return `${typeof value.value} ${JSON.stringify(String(value.value))}`;
    case 'varying':
      return JSON.stringify([undefined, 'development', 'production', 'test'].map(value.at));
    case 'regex':
      return `/${value.source}/${value.flags}`;
    case 'external':
      return `<${value.name}>`;
    case 'member':
      return `${each([value.of])}.${value.name}`;
    case 'call':
      if (!keepsNoState(value)) parts.push(value);
      return `${each([value.callee])}(${each(value.args)})`;
    case 'function': {
      parts.push(value.node);
      const isMethod = value.self?.kind === 'object' && value.self.made;
      return `${codeAt(value)}${isMethod ? ` of ${each([value.self!])}` : ''}`;
    }
    case 'class':
      return `class ${value.source.file}#${(value.node as { id?: { name: string } }).id?.name}`;
    case 'unknown':
      parts.push(value.node);
      return codeAt(value);
    case 'router':
      parts.push(value);
      return `router ${value.source.file}`;
    case 'route':
      return value.kind;
  }
  if (seen.has(value)) return '…';
  seen.add(value);
  let text: string;
  if (value.kind === 'list') text = `[${each(value.items.map((item) => item.value))}]`;
  else if (value.made) {
    parts.push(value);
    text = `new ${each([value.made.from])}(${each(value.made.args)})`;
  } else
    text = `{${[...value.members].map(([key, item]) => `${key}:${each([item.value])}`).join()}}`;
  seen.delete(value);
  return `${text}${value.isOpen ? '…' : ''}`;
}

const numbers = new WeakMap<object, number>();
let count = 0;

/** The same for two values of one reading where either may stand for the other. */
export function keyOf(value: Value): string {
  const { text, parts } = identityOf(value);
  return `${text} ${parts.map((part) => remember(numbers, part, () => count++)).join()}`;
}
