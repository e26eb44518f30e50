import { groupBy } from '../base/collections.js';
import { isShortened, orderForms } from '../matching/order.js';
import type { Form, Route } from '../model/route.js';
import { distinctNames } from '../text/distinct-names.js';
import { numbered, stemOf } from '../text/words.js';

/** One method of one form of a route, which is one operation of the document. */
export interface Endpoint {
  form: Form;
  method: string;
}

/**
 * The ids that the endpoints of one handler would have on their own: `save`, `save.patch` for a
 * further method, and `save.2` for a further path. Full paths come before those that leave out an
 * optional parameter. They are ordered apart from all other routes, which thus cannot swap two ids.
 */
function plainIds(endpoints: Endpoint[]): [Endpoint, string][] {
  const routes = [...new Set(endpoints.map(({ form }) => form.route))].sort(
    ({ place: a }, { place: b }) =>
      (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
  const order = endpoints.length > 1 ? orderForms(routes).forms : [];
  const rankOf = ({ form }: Endpoint): number =>
    Number(isShortened(form)) * order.length +
    order.findIndex(
      ({ route, segments }) => route === form.route && segments.length === form.segments.length,
    );
  const ids = new Set<string>();
  return endpoints
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((endpoint) => {
      const { form, method } = endpoint;
      const { name, action, methods } = form.route;
      const base = `${name ?? action}${method === methods[0] ? '' : `.${method.toLowerCase()}`}`;
      const id = ids.has(base) ? numbered(`${base}.`, (each) => !ids.has(each)) : base;
      ids.add(id);
      return [endpoint, id];
    });
}

/** For `src/admin/posts.controller.ts`: `posts`, `admin.posts` and `src.admin.posts`. */
function prefixesOf({ controller: { file } }: Route): string[] {
  const folders = file
    .replace(/(?:^|\/)index\.[^/.]+$/, '')
    .split('/')
    .slice(0, -1);
  const parts = [...folders, stemOf(file).replace(/(?<=.)[.-]?controller$/i, '')].filter(
    (part) => part !== '..',
  );
  return parts.map((_, at) => parts.slice(-1 - at).join('.'));
}

/** Client generators write `posts.list` and `posts_list` both as `postsList`. */
function asInClients(id: string): string {
  return id.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
}

/**
 * The `operationId` of each endpoint: its route's name, or else its action. Handlers that would share
 * an id all get their file's name before it, so that the id does not pass from one to another when a
 * route is added. A route's name is its author's choice, and yields only to another name.
 */
export function operationIds(endpoints: Endpoint[]): Map<Endpoint, string> {
  const byHandler = groupBy(
    endpoints,
    ({ form: { route } }) => `${route.controller.file}#${route.action}`,
  );
  const plain = new Map([...byHandler.values()].flatMap(plainIds));
  const byId = groupBy(endpoints, (endpoint) => plain.get(endpoint)!);
  const contested = [...byId.values()].flatMap((rivals) => {
    const named = rivals.filter(({ form }) => form.route.name !== undefined);
    return rivals.length === 1
      ? []
      : rivals.filter((each) => named.length > 1 || each !== named[0]);
  });
  const qualified = distinctNames(
    contested,
    (endpoint, step) => {
      const prefixes = prefixesOf(endpoint.form.route);
      const id = plain.get(endpoint)!;
      if (step < prefixes.length) return `${prefixes[step]}.${id}`;
      // Only a number tells apart two handlers whose files and names are spelled alike.
      const count = contested.indexOf(endpoint) + 1 + (step - prefixes.length) * contested.length;
      return `${prefixes.at(-1)}.${id}.${count}`;
    },
    byId.keys(),
    asInClients,
  );
  return new Map([...plain, ...qualified]);
}
