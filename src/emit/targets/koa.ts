import { listed, STATEMENT_WIDTH } from '../code/layout.js';
import { array, quote } from '../code/literals.js';
import {
  encodedPath,
  joinPath,
  verbOf,
  withoutContext,
  wrappedSteps,
  type Target,
} from './target.js';

export const koa: Target = {
  name: 'koa',
  folders: ['shared', 'koa'],
  parameters: ['ctx', 'next'],
  objects: {
    request: ['ctx.request', 1],
    context: ['ctx', 1],
    response: ['ctx.response', 1],
    next: ['next', 2],
  },
  // A router tests each of its routes, and each router is one more middleware.
  plugins: (blocks) =>
    blocks.length > 4 || blocks.flatMap(({ forms }) => forms).length > 64 ? ['withPathIndex'] : [],
  nestsRouters: true,
  lenient: true,
  adapt(call) {
    // A context that is left alone is Koa's way to say 404, or to let middleware answer.
    const hasContext =
      call.native === 'context' || call.arguments.some(({ from }) => from === 'context');
    if (!hasContext || call.returns) return withoutContext(call);
    return call.native ? undefined : { ...call, sends: undefined };
  },
  register(code) {
    const { methods } = code.form.route;
    const path = encodedPath(joinPath(code.path, `{/{*${code.path.rest}}}`));
    return methods.length === 1
      ? [listed(`${verbOf(code.router, methods[0]!)}(`, [path, ...wrappedSteps(code)], ');')]
      : [
          listed(
            `${code.router}.register(`,
            [
              path,
              array(methods.map(quote)),
              listed('[', wrappedSteps(code), ']', STATEMENT_WIDTH - 2),
            ],
            ');',
          ),
        ];
  },
};
