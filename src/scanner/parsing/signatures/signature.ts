import type { Node, TSInterfaceDeclaration } from 'oxc-parser';
import type { Member } from '../../../model/source.js';
import { dottedName, isFunction, keyName, unwrap } from '../ast/expressions.js';
import { parametersOf } from './parameters.js';
import { refusalsIn } from './refusals.js';
import { behaviourOf } from './response-behaviour.js';
import { uploadCallIn } from './upload-call.js';

/** Records the signature of a function, or of the function that a call wraps. */
export function readSignature(member: Member, value: Node, text: string): void {
  if (
    value.type === 'CallExpression' &&
    value.callee.type === 'MemberExpression' &&
    keyName(value.callee.property) === 'bind'
  ) {
    return readSignature(member, value.callee.object, text);
  }
  const upload = uploadCallIn(value);
  if (upload) member.upload = upload;
  let node: Node | undefined = value;
  while (node?.type === 'CallExpression') {
    (member.madeBy ??= []).push(dottedName(node.callee) ?? '');
    const candidates: Node[] = node.arguments.map(unwrap);
    node =
      candidates.findLast(isFunction) ??
      candidates.findLast(({ type }) => /^(?:Identifier|(?:Call|Member)Expression)$/.test(type));
    if (node?.type === 'MemberExpression') {
      member.standsFor = referenceTo(node);
      node = candidates.findLast(({ type }) => type === 'CallExpression' || type === 'Identifier');
    }
  }
  if (!node) return;
  if (node !== value) member.wrapped = true;
  if (node.type === 'ArrayExpression') return readList(member, node.elements.at(-1), text);
  const reference = referenceTo(node);
  if (reference !== undefined) member.standsFor ??= reference;
  if (node.type === 'Identifier' || /^this\.[^.]+$/.test(reference ?? ''))
    member.refers = reference;
  if (!isFunction(node)) return;

  member.parameters = parametersOf(node, text);
  member.behaviour = behaviourOf(node, member.parameters);
  const refusals = refusalsIn(node, text);
  if (refusals) member.refusals = refusals;
  if (member.wrapped) return;
  const result = node.returnType?.typeAnnotation;
  if (result) member.resultType = text.slice(result.start, result.end);
  if (node.async) member.async = true;
  const last = node.body?.type === 'BlockStatement' ? node.body.body.at(-1) : node.body;
  const returned =
    last?.type === 'ReturnStatement' ? last.argument : last === node.body ? last : undefined;
  const made = returned && unwrap(returned);
  if (made?.type === 'Identifier' && /^[A-Z][a-z]/.test(made.name)) member.returnsClass = made.name;
  if (!made || !isFunction(made)) return;
  member.returnsFunction = true;
  member.makes = behaviourOf(made, parametersOf(made, text), member.parameters);
}

/** `list`, `users.list` or `this.list`. */
function referenceTo(node: Node): string | undefined {
  return node.type === 'MemberExpression' && node.object.type === 'ThisExpression'
    ? `this.${keyName(node.property)}`
    : dottedName(node);
}

/** An array such as `[auth, show]` responds as its last function does. */
function readList(member: Member, last: Node | null | undefined, text: string): void {
  member.array = true;
  if (!last) return;
  const step: Member = { name: '', line: 0, column: 0, docs: [] };
  readSignature(step, unwrap(last), text);
  for (const trait of ['behaviour', 'madeBy', 'standsFor'] as const)
    if (step[trait]) Object.assign(member, { [trait]: step[trait] });
}

/** An interface as a type with no more than its parents and its keys: `Request & { user; role }`. */
export function interfaceSummaryOf(
  { extends: parents, body }: TSInterfaceDeclaration,
  text: string,
): string {
  const keys = body.body.flatMap((member) => ('key' in member && keyName(member.key)) || []);
  const names = parents.map(({ start, end }) => text.slice(start, end));
  return (keys.length > 0 ? [...names, `{ ${keys.join('; ')} }`] : names).join(' & ');
}
