import { unique } from '../../base/collections.js';
import { HTTP_METHODS } from '../../model/methods.js';
import { listed } from '../code/layout.js';
import { array, quote } from '../code/literals.js';
import { joinPath, takes, withoutContext, wrappedSteps, type Target } from './target.js';

export const hono: Target = {
  name: 'hono',
  folders: ['shared', 'hono'],
  parameters: ['c', 'next'],
  objects: {
    request: ['c.req', 1],
    context: ['c', 1],
    response: ['undefined', 1],
    next: ['next', 2],
  },
  nestsRouters: false,
  lenient: false,
  adapt: (call) => (call.arguments.length > 1 ? call : withoutContext(call)),
  register(code) {
    const declared = code.form.route.methods;
    const methods = unique(declared.map((method) => (method === 'HEAD' ? 'GET' : method)));
    const headOnly = declared.includes('HEAD') && !declared.includes('GET');
    const steps = wrappedSteps(
      headOnly ? { ...code, checks: [code.helper('headOnly'), ...code.checks] } : code,
    );
    const path = quote(joinPath(code.path));
    return methods.length === 1 && HTTP_METHODS.includes(methods[0]!)
      ? [listed(`app.${methods[0]!.toLowerCase()}(`, [path, ...steps], ');')]
      : [listed('app.on(', [array(methods.map(quote)), path, ...steps], ');')];
  },
  refuse: (route) =>
    takes(route, 'response')
      ? [
          'its handler takes a response, and there is none to write to',
          'Take c, and return a Response.',
        ]
      : undefined,
};
