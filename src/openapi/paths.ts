import { remember } from '../base/collections.js';
import { isShortened } from '../matching/order.js';
import { describeRoute } from '../model/listing.js';
import { isWidened } from '../model/path/forms.js';
import { formatPath, variablesOf, type Segment } from '../model/path/segments.js';
import type { Problems } from '../model/problem.js';
import type { Form, Route } from '../model/route.js';
import type { Operations } from './operation.js';
import { pathItem } from './path-item.js';
import type { Json } from './schemas/components.js';
import { serversOf } from './server.js';

interface Path {
  path: string;
  names: string[];
  operations: Map<string, { route: Route; json: Json }>;
}

/** Leaves out the extra catch-all that is registered for a path such as `/{id:.+}.html`. */
function isShown({ route, segments }: Form): boolean {
  return !route.fallback && !route.notes!.hidden && !isWidened(segments);
}

/** The Paths Object. */
export function pathsOf(forms: readonly Form[], operations: Operations, problems: Problems): Json {
  const paths = new Map<string, Path>();
  // A route's full form goes first, so that it gets the plain operation id.
  const shown = forms
    .filter(isShown)
    .sort((a, b) => Number(isShortened(a)) - Number(isShortened(b)));
  for (const form of shown) {
    const { route } = form;
    const plain = form.segments.map((segment): Segment =>
      segment.kind === 'param' || segment.kind === 'rest'
        ? { kind: 'param', name: segment.name }
        : segment,
    );
    const path = formatPath(plain);
    // OpenAPI allows one spelling of a path, so the first route's names for its parameters stand.
    const item = remember(paths, path.replace(/\{[^}]*\}/g, '{}'), () => ({
      path,
      names: variablesOf(plain).map(({ name }) => name),
      operations: new Map(),
    }));
    for (const method of route.methods) {
      const first = item.operations.get(method);
      if (!first)
        item.operations.set(method, { route, json: operations.of(form, method, item.names) });
      else if (first.route.action === route.action && route.domain && first.json.servers)
        (first.json.servers as Json[]).push(...serversOf(route)!);
      else if (first.route.action !== route.action) {
        problems.warn(
          'openapi',
          route.place,
          `OpenAPI has room for one ${method} ${item.path}, so ${describeRoute(route)} is left out in favour of ${first.route.action}.`,
          'Mark one of them @hidden, or describe one host or environment at a time, with --path or --env.',
        );
      }
    }
  }
  const entries = [...paths.values()]
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ path, operations: own }) => [
      path,
      pathItem([...own].map(([method, { json }]) => [method, json])),
    ]);
  return Object.fromEntries(entries) as Json;
}
