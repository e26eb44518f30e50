import type { MethodDefinition, Node, PropertyDefinition } from 'oxc-parser';
import { keyName } from '../../../scanner/parsing/ast/expressions.js';
import { namesIn } from '../../../scanner/parsing/ast/statements.js';
import type { NodeOf } from '../../../scanner/parsing/ast/tree.js';
import type { SourceNode } from '../../code/source-file.js';
import { follow } from './functions.js';
import type { Interpreter } from '../interpreter.js';
import type { ClassValue, Frame, ObjectValue, Term, Value } from '../model.js';
import { termAt } from '../values.js';

type Element = (MethodDefinition | PropertyDefinition) & { kind?: string };

function elementsOf({ node }: SourceNode): Element[] {
  const { body } = (node as { body: NodeOf<'ClassBody'> }).body;
  return body.filter(({ type }) => /^(?:Method|Property)Definition$/.test(type)) as Element[];
}

/** Gives a class its static members or an instance its own, the methods or the fields. */
function addMembers(
  interpreter: Interpreter,
  type: ClassValue,
  self: ClassValue | ObjectValue,
  wanted: Element['type'],
): void {
  const frame: Frame = { ...type.frame, variables: new Map(), parent: type.frame, self };
  for (const element of elementsOf(type)) {
    const name = keyName(element.key, element.computed);
    const isWanted = element.type === wanted && element.static === (self === type);
    if (!isWanted || name === undefined || !element.value) continue;
    if (wanted === 'MethodDefinition' && element.kind !== 'method') continue;
    const term = interpreter.evaluate(element.value, frame);
    const isOwn = term.value.kind === 'function' && term.value.frame === frame;
    self.members.set(name, isOwn ? termAt(term, { ...term.value, self } as Value) : term);
  }
}

export function defineClass(interpreter: Interpreter, node: Node, frame: Frame): ClassValue {
  const { superClass } = node as { superClass: Node | null };
  const type: ClassValue = {
    kind: 'class',
    source: frame.source,
    node,
    frame,
    parent: superClass ? interpreter.evaluate(superClass, frame).value : undefined,
    members: new Map(),
    instances: 0,
  };
  addMembers(interpreter, type, type, 'MethodDefinition');
  addMembers(interpreter, type, type, 'PropertyDefinition');
  return type;
}

/** Reads through `new`. A parent's constructor is taken to get the same arguments. */
export function instantiate(
  interpreter: Interpreter,
  type: ClassValue,
  args: Term[],
  site: SourceNode,
): Value {
  const self: ObjectValue = {
    kind: 'object',
    source: site.source,
    node: site.node,
    members: new Map(),
    conditions: interpreter.conditions,
    made: { from: type, args: args.map(({ value }) => value) },
  };
  if (interpreter.calling.has(type.node)) return self;
  interpreter.calling.add(type.node);
  const chain: ClassValue[] = [];
  for (let link: Value | undefined = type; link?.kind === 'class'; link = link.parent)
    chain.unshift(link);
  for (const link of chain) addMembers(interpreter, link, self, 'MethodDefinition');
  const hasOwn = (link: ClassValue): Node | null | undefined =>
    elementsOf(link).findLast(({ kind }) => kind === 'constructor')?.value;
  for (const link of chain) {
    link.instances++;
    const node = hasOwn(link);
    // What a subclass's constructor passes to `super` is not followed.
    const given = link === chain.findLast(hasOwn) ? args : [];
    (node as { params?: Node[] } | undefined)?.params?.forEach((param, index) => {
      const name = param.type === 'TSParameterProperty' ? namesIn(param)[0]?.name : undefined;
      if (name !== undefined && given[index]) self.members.set(name, given[index]);
    });
    addMembers(interpreter, link, self, 'PropertyDefinition');
    if (node) follow(interpreter, { ...link, kind: 'function', node }, given, site, self);
  }
  interpreter.calling.delete(type.node);
  return self;
}
