import type { Node } from 'oxc-parser';
import type { FrameworkObject } from '../../../model/frameworks/framework.js';
import { membersOf } from '../../../model/frameworks/index.js';
import { objectNamed, objectTyped } from '../../../model/frameworks/objects.js';
import type { Parameter } from '../../../model/source.js';
import {
  calleeName,
  isFunction,
  isTransparent,
  keyName,
  type AnyFunction,
} from '../ast/expressions.js';
import { walk } from '../ast/tree.js';

/** An `unnamed` first parameter is a request on some frameworks, and a context on others. */
type Role = FrameworkObject | 'unnamed';

/**
 * A place where a function responds through a framework's object, or may, as in `res.json(user)`.
 */
export interface ObjectUse {
  role: Role;
  /** The whole call or assignment. */
  node: Node;
  ancestors: Node[];
  /** The answer may come after the function is done. */
  isLate: boolean;
  /** The function itself calls the object or a method of it, and hands nothing on. */
  isDirect?: boolean;
  /**
   * The object is only an extra argument, as in `signIn(user, res)`, so the call's result may be
   * data.
   */
  isExtraArgument?: boolean;
}

const PREPARES = membersOf('preparing');
const READS = membersOf('reading');
const SENDS_LATER = membersOf('sendingLater');
const CONTEXT_SENDS = membersOf('contextSending');
const CONTEXT_ASSIGNED = membersOf('contextAssigned');
const REQUEST_ONLY = membersOf('ofRequestOnly');
/** A call that keeps the response for later, as in `waiting.push(res)`. */
const KEEPS = new Set(
  'add bind pipe pipeline push set setImmediate setInterval setTimeout unshift'.split(' '),
);

/** The parameters that may be the framework's own objects, by name. */
function rolesOf(parameters: readonly Parameter[]): Map<string, Role> {
  const isValue = ({ type = '' }: Parameter): boolean => /^(?:string|number|boolean)\b/.test(type);
  const named = parameters.map((parameter) =>
    isValue(parameter)
      ? undefined
      : (objectNamed(parameter.name) ?? objectTyped(parameter.type ?? '')),
  );
  const isBound =
    parameters.slice(0, 2).some(isValue) ||
    named.some((role, index) => role && role !== 'next' && index !== Number(role === 'response'));
  const byPosition: Role[] = isBound
    ? []
    : [named[1] === 'response' ? 'request' : 'unnamed', 'response', 'next'];

  const roles = new Map<string, Role>();
  parameters.forEach(({ name, keys, rest }, index) => {
    const role = rest === undefined ? (named[index] ?? byPosition[index]) : 'response';
    if (role) roles.set(rest ?? name, role);
    for (const key of keys ?? [])
      if (objectNamed(key.name) === 'response') roles.set(key.name, 'response');
  });
  roles.delete('');
  return roles;
}

/** Whether a function inside the handler has a parameter of that name, as in `.then((res) => …)`. */
function isShadowed(name: string, ancestors: readonly Node[]): boolean {
  return ancestors.some(
    (node) =>
      isFunction(node) &&
      node.params.some((param) => param.type === 'Identifier' && param.name === name),
  );
}

/**
 * Whether a call is on `this`, as in `this.users.list(ctx)`. Its body cannot be read from here, so
 * whether it responded is seen from the context at run time.
 */
function isOnThis(callee: Node): boolean {
  return callee.type === 'MemberExpression'
    ? isOnThis(callee.object)
    : callee.type === 'ThisExpression';
}

/** Whether code may run after the handler is done. A promise that it waits for does not. */
function isInCallback(ancestors: readonly Node[]): boolean {
  return ancestors.some((node, index) => {
    if (!isFunction(node)) return false;
    if (!/^(?:then|catch|finally)$/.test(calleeName(ancestors[index - 1]) ?? '')) return true;
    const outer = ancestors.slice(0, index).findLast(({ type }) => !/^(?:Call|Member)/.test(type));
    return outer !== undefined && !/^(?:Await|Return|Arrow)/.test(outer.type);
  });
}

/** Finds how a function uses the framework's objects among its parameters. */
export class ObjectUses {
  readonly uses: ObjectUse[] = [];
  readsRequest = false;
  readonly #roles: Map<string, Role>;

  constructor({ body }: AnyFunction, parameters: readonly Parameter[]) {
    const roles = (this.#roles = rolesOf(parameters));
    if (!body || (roles.size === 0 && parameters.length > 0)) return;
    if (parameters.length > 0) roles.set('arguments', 'response');
    if (roles.size === 0) return;
    walk(body, (node, ancestors) => {
      const role = node.type === 'Identifier' ? roles.get(node.name) : undefined;
      if (!role || isLabel(node, ancestors.at(-1))) return;
      if (!isShadowed(keyName(node)!, ancestors)) this.#follow(role, node, [...ancestors]);
    });
  }

  /** Goes outwards from `node`, which is one of the objects, until its use is clear. */
  #follow(role: Role, node: Node, ancestors: Node[]): void {
    const parent = ancestors.pop();
    if (!parent) return;
    if (isTransparent(parent)) return this.#follow(role, parent, ancestors);
    if (parent.type === 'MemberExpression' && parent.object === node)
      return this.#member(role, parent, keyName(parent.property, parent.computed) ?? '', ancestors);
    if (parent.type === 'VariableDeclarator' && this.#rename(role, node, parent.id)) return;
    if (role === 'request') return;
    if (parent.type === 'CallExpression') {
      const isKept = role === 'response' && KEEPS.has(calleeName(parent) ?? '');
      // As in fail(res, 404) and list(req, res), but not in signIn(user, res).
      const before = parent.arguments.slice(
        0,
        Math.max(0, parent.arguments.indexOf(node as never)),
      );
      const isExtraArgument =
        (role === 'unnamed' && parent.callee !== node) ||
        (role === 'context' && isOnThis(parent.callee)) ||
        calleeName(parent) === 'catch' ||
        (!isKept && !before.every((argument) => objectNamed(keyName(argument) ?? '')));
      return this.#add({
        role,
        node: parent,
        ancestors,
        isLate: isKept,
        isExtraArgument,
        isDirect: parent.callee === node,
      });
    }
    if (/^(?:Unary|Binary|Expression|Return|If|Arrow)/.test(parent.type)) return;
    const isUnpacked = parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern';
    const isLate = !isUnpacked && parent.type !== 'SpreadElement';
    this.#add({ role, node, ancestors, isLate, isExtraArgument: true });
  }

  /** Follows `const out = res` and `const { res } = req`. Returns whether that is all there is to it. */
  #rename(role: Role, node: Node, id: Node): boolean {
    if (id === node) return true;
    if (id.type === 'Identifier') {
      if (role === 'response') this.#roles.set(id.name, role);
      return role === 'response';
    }
    for (const property of id.type === 'ObjectPattern' && role === 'request' ? id.properties : []) {
      if (
        property.type === 'Property' &&
        keyName(property.key) === 'res' &&
        property.value.type === 'Identifier'
      )
        this.#roles.set(property.value.name, 'response');
    }
    return false;
  }

  #member(role: Role, member: Node, name: string, ancestors: Node[]): void {
    const outer = ancestors.at(-1);
    const call = outer?.type === 'CallExpression' && outer.callee === member ? outer : undefined;
    const isAssigned = outer?.type === 'AssignmentExpression' && outer.left === member;
    const node = call ?? (isAssigned ? outer : member);
    const isResponse = role === 'response';
    if (isResponse && call && PREPARES.has(name))
      return this.#follow(role, call, ancestors.slice(0, -1));
    if (isResponse ? name === 'raw' : (name === 'res' || name === 'response') && !isAssigned)
      return this.#follow('response', member, ancestors);
    if (role === 'request' && name === 'next') return this.#follow('next', member, ancestors);

    const answers = isResponse
      ? !READS.has(name)
      : isAssigned
        ? CONTEXT_ASSIGNED.has(name)
        : call && CONTEXT_SENDS.has(name) && (call.arguments.length > 0 || name === 'notFound');
    if (answers)
      this.#add({ role, node, ancestors, isLate: SENDS_LATER.has(name), isDirect: true });
    else if (role === 'request') {
      const isGetter = name === 'header' && call?.arguments.length === 1;
      this.readsRequest ||= REQUEST_ONLY.has(name) || isGetter || /^(?:body|json|text)$/.test(name);
    }
  }

  #add(use: ObjectUse): void {
    // With a context, the answer is whatever is there when the handler is done.
    const canWait = use.role === 'response' || use.role === 'next';
    use.isLate = canWait && (use.isLate || isInCallback(use.ancestors));
    this.uses.push(use);
  }
}

/** Whether a name stands for a property there, and not for a variable. */
function isLabel(name: Node, parent: Node | undefined): boolean {
  if (parent?.type === 'MemberExpression') return parent.property === name && !parent.computed;
  return parent?.type === 'Property' && parent.key === name && !parent.shorthand;
}
