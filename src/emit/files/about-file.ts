import type { Import } from '../../model/expression.js';
import { formatPath } from '../../model/path/segments.js';
import type { Form, Route } from '../../model/route.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { indented, listed } from '../code/layout.js';
import { array, literal, properties, propertyKey, quote } from '../code/literals.js';

export const ABOUT_FILE = 'docroute/about';

function rowOf(key: string, { name, methods, segments, action, meta = {} }: Route): string {
  const fields = {
    name: name && quote(name),
    methods: array(methods.map(quote)),
    path: quote(formatPath(segments)),
    action: quote(action),
    meta: literal(meta),
  };
  return listed(`${propertyKey(key)}: {`, properties(Object.entries(fields)), '}');
}

/** What `currentRoute` tells of routes. It has a file of its own, so that a route's line holds only a key. */
export class AboutFile {
  readonly #keys = new Map<Route, string>();
  readonly import: Import;

  /** `forms` are in the order of registration. Without `everyRoute`, only routes with meta data are described. */
  constructor(
    forms: readonly Form[],
    everyRoute: boolean,
    private readonly dialect: Dialect,
  ) {
    const counts = new Map<string, number>();
    for (const { route } of forms) {
      if ((!everyRoute && !route.meta) || this.#keys.has(route)) continue;
      // A key is numbered where a name or an action has several paths.
      const key = route.name ?? route.action;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      this.#keys.set(route, count > 1 ? `${key} #${count}` : key);
    }
    this.import = {
      from: `${dialect.out}/${ABOUT_FILE}${dialect.ending}`,
      export: 'about',
      name: 'about',
    };
  }

  get isNeeded(): boolean {
    return this.#keys.size > 0;
  }

  /** Undefined for a route that is not described. */
  keyOf(route: Route): string | undefined {
    return this.#keys.get(route);
  }

  render(imports: Imports): string {
    const { dialect } = this;
    const rows = Array.from(this.#keys, ([route, key]) => `  ${indented(rowOf(key, route))},\n`);
    const declaration = `${usesRequire(dialect) ? '' : 'export '}const about = ${imports.helper('describing')}({\n${rows.join('')}});`;
    return `${imports.render()}\n\n/** What currentRoute() tells middleware about each route. */\n${declaration}\n${commonExports(dialect, ['about'])}`;
  }
}
