import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import { formatPath } from '../../model/path/segments.js';
import type { Route } from '../../model/route.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { array, literal, object, propertyKey, quote } from '../code/literals.js';

export const ABOUT_FILE = 'docroute/about';

/** What `currentRoute` tells of routes. It has a file of its own, so that a route's line holds only a key. */
export class AboutFile {
  readonly #keys = new Map<Route, string>();
  readonly #counts = new Map<string, number>();
  readonly import: Import;

  /** Without `everyRoute`, only routes with meta data are described. */
  constructor(
    private readonly everyRoute: boolean,
    private readonly dialect: Dialect,
  ) {
    this.import = {
      from: `${dialect.out}/${ABOUT_FILE}${dialect.ending}`,
      export: 'about',
      name: 'about',
    };
  }

  get isNeeded(): boolean {
    return this.#keys.size > 0;
  }

  /** A route's name or action, numbered where it has several paths; undefined if it is not described. */
  keyOf(route: Route): string | undefined {
    if (!this.everyRoute && !route.meta) return undefined;
    return remember(this.#keys, route, () => {
      const key = route.name ?? route.action;
      const count = (this.#counts.get(key) ?? 0) + 1;
      this.#counts.set(key, count);
      return count > 1 ? `${key} #${count}` : key;
    });
  }

  render(imports: Imports): string {
    const { dialect } = this;
    const rows = [...this.#keys].map(([{ name, methods, segments, action, meta = {} }, key]) => {
      const fields = {
        name: name && quote(name),
        methods: array(methods.map(quote)),
        path: quote(formatPath(segments)),
        action: quote(action),
        meta: literal(meta),
      };
      return `  ${propertyKey(key)}: ${object(Object.entries(fields))},\n`;
    });
    const declaration = `${usesRequire(dialect) ? '' : 'export '}const about = ${imports.helper('describing')}({\n${rows.join('')}});`;
    return `${imports.render()}\n\n/** What currentRoute() tells middleware about each route. */\n${declaration}\n${commonExports(dialect, ['about'])}`;
  }
}
