import { remember } from '../base/collections.js';
import { isShortened } from '../matching/order.js';
import { describeRoute } from '../model/listing.js';
import { isWidened } from '../model/path/forms.js';
import { formatPath, variablesOf, type Segment } from '../model/path/segments.js';
import type { Problems } from '../model/problem.js';
import type { Form, Route } from '../model/route.js';
import { operationIds, type Endpoint } from './operation-ids.js';
import type { Operations } from './operation.js';
import { pathItem } from './path-item.js';
import type { Json } from './schemas/components.js';
import { serversOf } from './server.js';

interface Path {
  path: string;
  names: string[];
  /** By method. `twins` are the same handler's routes for other hosts. */
  operations: Map<string, Endpoint & { twins: Route[] }>;
}

/** Leaves out the extra catch-all that is registered for a path such as `/{id:.+}.html`. */
function isShown({ route, segments }: Form): boolean {
  return !route.fallback && !route.notes!.hidden && !isWidened(segments);
}

/** The Paths Object. */
export function pathsOf(forms: readonly Form[], operations: Operations, problems: Problems): Json {
  const paths = new Map<string, Path>();
  // A route's full form goes first, so that another route's short form does not displace it.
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
      if (!first) item.operations.set(method, { form, method, twins: [] });
      else if (first.form.route.action === route.action) first.twins.push(route);
      else {
        problems.warn(
          'openapi',
          route.place,
          `OpenAPI has room for one ${method} ${item.path}, so ${describeRoute(route)} is left out in favour of ${first.form.route.action}.`,
          'Mark one of them @hidden, or describe one host or environment at a time, with --path or --env.',
        );
      }
    }
  }
  const ids = operationIds([...paths.values()].flatMap((item) => [...item.operations.values()]));
  const entries = [...paths.values()].map(({ path, names, operations: own }): [string, Json] => {
    const written = [...own.values()].map((endpoint): [string, Json] => {
      const json = operations.of(endpoint, ids.get(endpoint)!, names);
      const servers = json.servers as Json[] | undefined;
      servers?.push(...endpoint.twins.flatMap((twin) => serversOf(twin) ?? []));
      return [endpoint.method, json];
    });
    return [path, pathItem(written)];
  });
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
