import { remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import { formatPath } from '../../model/path/segments.js';
import type { Form, Route } from '../../model/route.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { array, literal, object, propertyKey, quote } from '../code/literals.js';

export const ABOUT_FILE = 'docroute/about';

/** A route that `currentRoute` knows: what tells it from all others, its name or action, and its code. */
export type Described = [id: string, wish: string, code: string];

function idOf({ controller, serial }: Route): string {
  return `${controller.file} ${serial}`;
}

/** Without `everyRoute`, only routes with meta data are described. */
export function describedIn(forms: readonly Form[], everyRoute: boolean): Described[] {
  const described: Described[] = [];
  for (const { route } of forms) {
    if (!everyRoute && !route.meta) continue;
    const { name, methods, segments, action, meta = {} } = route;
    const fields = {
      name: name && quote(name),
      methods: array(methods.map(quote)),
      path: quote(formatPath(segments)),
      action: quote(action),
      meta: literal(meta),
    };
    described.push([idOf(route), name ?? action, object(Object.entries(fields))]);
  }
  return described;
}

/** What `currentRoute` tells of routes. It has a file of its own, so that a route's line holds only a key. */
export class AboutFile {
  readonly #rows = new Map<string, { key: string; code: string }>();
  readonly #counts = new Map<string, number>();
  readonly import: Import;

  constructor(private readonly dialect: Dialect) {
    this.import = {
      from: `${dialect.out}/${ABOUT_FILE}${dialect.ending}`,
      export: 'about',
      name: 'about',
    };
  }

  get isNeeded(): boolean {
    return this.#rows.size > 0;
  }

  /** Takes a route in, and returns its key. That is numbered where a name or action has several paths. */
  add([id, wish, code]: Described): string {
    return remember(this.#rows, id, () => {
      const count = (this.#counts.get(wish) ?? 0) + 1;
      this.#counts.set(wish, count);
      return { key: count > 1 ? `${wish} #${count}` : wish, code };
    }).key;
  }

  /** Undefined for a route that is not described. */
  keyOf(route: Route): string | undefined {
    return this.isNeeded ? this.#rows.get(idOf(route))?.key : undefined;
  }

  render(imports: Imports): string {
    const { dialect } = this;
    const rows = [...this.#rows.values()].map(
      ({ key, code }) => `  ${propertyKey(key)}: ${code},\n`,
    );
    const declaration = `${usesRequire(dialect) ? '' : 'export '}const about = ${imports.helper('describing')}({\n${rows.join('')}});`;
    return `${imports.render()}\n\n/** What currentRoute() tells middleware about each route. */\n${declaration}\n${commonExports(dialect, ['about'])}`;
  }
}
