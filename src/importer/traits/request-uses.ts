import type { Node } from 'oxc-parser';
import { isFunction, keyName, unwrap } from '../../scanner/parsing/ast/expressions.js';
import { nodesIn } from '../../scanner/parsing/ast/tree.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';

/** Whether an expression could be the request. Any value of a function may be, under any name. */
function mayBeRequest(source: SourceFile, written: Node): boolean {
  const node = unwrap(written);
  if (/req(?:uest)?$|^arguments$/i.test(source.textOf(node))) return true;
  if (node.type === 'MemberExpression')
    return source.textOf(node.property) === '0' && mayBeRequest(source, node.object);
  const scope = source.bindings.get(node)?.scope;
  if (scope) return scope.type !== 'Program';
  return /^(?:Conditional|Logical|Object)Expression$/.test(node.type);
}

/** The names of the properties that code reads from what could be a request. */
export function requestProperties({ source, node }: SourceNode): string[] {
  return nodesIn(node).flatMap((each) => {
    if (each.type === 'MemberExpression' && mayBeRequest(source, each.object)) {
      const name = keyName(each.property, each.computed);
      // A computed key is taken for `params` only on what is likely to be the request.
      const isLikely =
        /req(?:uest)?$/i.test(source.textOf(each.object)) || isFirstParameter(source, each.object);
      return name ?? (isLikely ? 'params' : []);
    }
    if (each.type !== 'ObjectPattern') return [];
    const parent = source.parentOf(each)!;
    const isOfRequest =
      parent.type === 'VariableDeclarator'
        ? !!parent.init && mayBeRequest(source, parent.init)
        : isFunction(parent);
    const keys = each.properties.map((it) => (it.type === 'Property' && keyName(it.key)) || '');
    return isOfRequest ? keys : [];
  });
}

/** With `count`, only of a function that has that many. */
function isFirstParameter(source: SourceFile, node: Node, count?: number): boolean {
  const binding = source.bindings.get(unwrap(node));
  if (!binding || !isFunction(binding.scope)) return false;
  const { params } = binding.scope;
  return params[0] === binding.declaration && params.length === (count ?? params.length);
}

/** What code calls with the request itself as an argument. */
export function requestReceivers({ source, node }: SourceNode): Node[] {
  const isRequest = (each: Node): boolean =>
    /^req(?:uest)?$/.test(source.textOf(unwrap(each))) || isFirstParameter(source, each, 3);
  return nodesIn(node).flatMap((each) =>
    (each.type === 'CallExpression' || each.type === 'NewExpression') &&
    each.arguments.some(isRequest)
      ? each.callee
      : [],
  );
}
