import { array, quote } from '../code/literals.js';
import { encodedPath, joinPath, verbOf, wrappedSteps, type Target } from './target.js';

export const koa: Target = {
  name: 'koa',
  folders: ['shared', 'koa'],
  nestsRouters: true,
  lenient: true,
  register(code) {
    const { methods } = code.form.route;
    const path = encodedPath(joinPath(code.path, `{/{*${code.path.rest}}}`));
    return methods.length === 1
      ? [`${verbOf(code.router, methods[0]!)}(${path}, ${wrappedSteps(code)});`]
      : [
          `${code.router}.register(${path}, ${array(methods.map(quote))}, [${wrappedSteps(code)}]);`,
        ];
  },
};
