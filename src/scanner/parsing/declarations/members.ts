import type { Class, Decorator, Node, ObjectExpression } from 'oxc-parser';
import type { Declaration, Member } from '../../../model/source.js';
import type { Comments } from '../comments.js';
import { isData, keyName, unwrap } from '../ast/expressions.js';
import { hasOwnType } from '../signatures/call-traits.js';
import { readSignature } from '../signatures/signature.js';
import { decoratorUses, methodUses, parameterDecorators, readCalls } from './decorators.js';
import { parentNamedBy } from './references.js';

/** The file that declarations are read from. */
export interface FileContext {
  text: string;
  comments: Comments;
  locate: (offset: number) => { line: number; column: number };
}

export function memberAt(name: string, docsFrom: number, key: Node, file: FileContext): Member {
  const { line, column } = file.locate(key.start);
  return { name, line, column, docs: file.comments.take(docsFrom, key.start) };
}

export function readClass(declaration: Declaration, node: Class, file: FileContext): void {
  declaration.kind = 'class';
  if (node.abstract) declaration.abstract = true;
  readDecorators(declaration, node.decorators, file);
  if (node.superClass) declaration.parent = parentNamedBy(node.superClass);
  // `declare class` describes a class that is defined elsewhere, so its parent is unknown.
  else if (node.declare) declaration.parent = { names: [], computed: true };

  const members = new Map<string, Member>();
  let previousEnd = node.body.start;
  for (const element of node.body.body) {
    const docsFrom = previousEnd;
    previousEnd = element.end;
    if (!('key' in element)) continue;
    const kind = 'kind' in element ? element.kind : 'property';
    const name = keyName(element.key, element.computed);
    const value = element.value && unwrap(element.value);
    if (name === undefined || kind === 'get' || kind === 'set') continue;
    if (value && isData(value)) {
      if (element.decorators.length === 0) continue;
      const docs = file.comments.between(docsFrom, element.key.start);
      const field: Member = { name, ...file.locate(element.key.start), docs };
      readDecorators(field, element.decorators, file);
      (declaration.dataFields ??= []).push(field);
      continue;
    }
    if (kind === 'constructor') {
      const signature: Member = { name, line: 0, column: 0, docs: [] };
      readSignature(signature, value!, file.text);
      declaration.needs = signature.parameters?.filter((parameter) => !parameter.optional).length;
      readMethodUses(declaration, value!, file);
      continue;
    }

    const member = memberAt(name, docsFrom, element.key, file);
    if (value) readSignature(member, value, file.text);
    if (value && hasOwnType(element, value, file.text)) member.hasOwnType = true;
    if (element.static) member.static = true;
    readDecorators(member, element.decorators, file);
    if (value) {
      const onParameters = parameterDecorators(value, file.locate);
      if (onParameters.length > 0) member.parameterDecorators = onParameters;
      if (element.static) readCalls(member, value);
      else readMethodUses(member, value, file);
    }
    if (name.startsWith('#') || (element.accessibility ?? 'public') !== 'public')
      member.hidden = true;
    // Overloads are one member, with the docs of all and the signature of the implementation.
    const id = element.static ? `static ${name}` : name;
    const overload = members.get(id);
    if (overload) member.docs.unshift(...overload.docs);
    members.set(id, member);
  }
  declaration.members = [...members.values()];
}

function readDecorators(member: Member, decorators: readonly Decorator[], file: FileContext): void {
  if (decorators.length > 0) member.decorators = decoratorUses(decorators, file.locate);
}

function readMethodUses(member: Member, method: Node, file: FileContext): void {
  // Most methods only call their services, as in `this.users.find()`, and need no walk.
  if (
    !/\bsuper\b|\bthis\b(?!\.\w+\.(?!bind|call|apply))/.test(
      file.text.slice(method.start, method.end),
    )
  )
    return;
  const uses = methodUses(method, file.locate);
  if (uses.length > 0) member.methodUses = uses;
}

/** Each named property of an object literal, with the offset from which its comments start. */
export function propertiesOf(
  node: ObjectExpression,
): { name: string; key: Node; value: Node; docsFrom: number }[] {
  return node.properties.flatMap((property, index) => {
    if (property.type !== 'Property' || property.kind !== 'init') return [];
    const name = keyName(property.key, property.computed);
    if (name === undefined) return [];
    const docsFrom = node.properties[index - 1]?.end ?? node.start;
    return [{ name, key: property.key, value: unwrap(property.value), docsFrom }];
  });
}

export function readObject(
  declaration: Declaration,
  node: ObjectExpression,
  file: FileContext,
): void {
  declaration.kind = 'object';
  declaration.members = [];
  for (const { name, key, value, docsFrom } of propertiesOf(node)) {
    if (isData(value)) continue;
    const member = memberAt(name, docsFrom, key, file);
    readSignature(member, value, file.text);
    readCalls(member, value);
    declaration.members.push(member);
  }
}
