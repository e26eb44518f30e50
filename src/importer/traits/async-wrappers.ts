import type { Node } from 'oxc-parser';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { namesIn } from '../../scanner/parsing/ast/statements.js';
import { nodesIn } from '../../scanner/parsing/ast/tree.js';
import type { Term, Value } from '../reading/model.js';
import { pathOf } from '../reading/values.js';

const DOES_MORE = /^(?:If|Switch|Throw|For|While|Conditional|Logical|Assignment|Update|New|Unary)/;

/** Whether a wrapper does nothing but call its function, and give a rejection to `next`. */
function onlyCatches(wrapper: Value): boolean {
  if (wrapper.kind !== 'function' || !isFunction(wrapper.node))
    return pathOf(wrapper) === 'express-async-handler';
  const { source, node } = wrapper;
  const nodes = nodesIn(node);
  const inner = nodes.slice(1).find(isFunction);
  const names = (list: Node[]): string =>
    list
      .map((it) =>
        it.type === 'SpreadElement' ? source.textOf(it.argument) : namesIn(it)[0]?.name,
      )
      .join();
  const calls = nodes.flatMap((it) => {
    if (it.type !== 'CallExpression') return [];
    const callee = source.textOf(it.callee).replace(/^[^]*\.catch$/, 'catch');
    return `${callee}(${names(it.arguments)})`;
  });
  const forwards = `${names(node.params)}(${names(inner?.params ?? [])})`;
  const catches = /^(?:catch\(next\)|next\(e\w*\))$/;
  return (
    !nodes.some(({ type }) => DOES_MORE.test(type)) &&
    calls.includes(forwards) &&
    calls.some((call) => catches.test(call)) &&
    calls.every(
      (it) => it === forwards || catches.test(it) || /^(?:Promise\.resolve\(|catch\(\))/.test(it),
    )
  );
}

/** The handler in `asyncHandler(users.list)`. Generated routes catch rejections, so they need no such wrapper. */
export function unwrapped(handler: Term): Term {
  const { form } = handler;
  const [inner, more] = form?.kind === 'call' && onlyCatches(form.callee.value) ? form.args : [];
  return inner?.form && inner.value.kind === 'function' && !more ? inner : handler;
}
