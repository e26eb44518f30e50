import { unique } from '../../base/collections.js';
import { patternsOf, routesByName, routeVariables } from '../../model/listing.js';
import { shorterPaths } from '../../model/path/forms.js';
import {
  formatPath,
  formatTemplate,
  isOptional,
  type Segment,
  type Variable,
} from '../../model/path/segments.js';
import type { Route } from '../../model/route.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { indented, listed, STATEMENT_WIDTH } from '../code/layout.js';
import { array, literal, properties, patterns, propertyKey, quote } from '../code/literals.js';

/** The shortest comes first, so that a last parameter is left to its default. */
function addressesOf(route: Route): string[] {
  const paths = shorterPaths(route.segments);
  // An address leaves out its own optional parameters.
  return paths
    .filter((_, index) => !isOptional(paths[index - 1]?.at(-1)))
    .map((segments) => addressOf(route, segments))
    .reverse();
}

function addressOf(route: Route, segments: readonly Segment[]): string {
  const { domain, schemes, port, defaults } = route;
  const where = patternsOf(routeVariables(route));
  const host = domain && formatTemplate(domain.template);
  const entries = properties([
    ['path', quote(formatPath(segments))],
    ['where', where.length > 0 ? patterns(where) : undefined],
    ['defaults', defaults && literal(defaults)],
    ['host', host ? quote(host) : undefined],
    ['variable', domain?.variable && quote(domain.variable)],
    ['schemes', schemes && array(schemes.toSorted().reverse().map(quote))],
    ['port', port?.toString()],
  ]);
  return listed('{', entries, '}', STATEMENT_WIDTH - 2);
}

function paramsTypeOf(route: Route): string {
  const mayBeLeftOut = (variable: Variable): boolean => {
    const segment = variable as Segment;
    return (
      isOptional(segment) ||
      (segment.kind === 'rest' && !variable.pattern) ||
      Object.hasOwn(route.defaults ?? {}, variable.name)
    );
  };
  const members = routeVariables(route).map((variable) =>
    mayBeLeftOut(variable)
      ? `${quotedKey(variable.name)}?: Value | undefined`
      : `${quotedKey(variable.name)}: Value`,
  );
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'Record<string, never>';
}

/** In a type, `__proto__` is a name like any other, and may not be computed. */
function quotedKey(name: string): string {
  return propertyKey(name).replace(/^\[|\]$/g, '');
}

/** The file with `route()`. It imports no framework, so that a browser can load it. `routes` are in match order. */
export function urlsFile(routes: readonly Route[], imports: Imports, dialect: Dialect): string {
  const typed = dialect.lang === 'ts';
  const keyword = usesRequire(dialect) ? '' : 'export ';
  const footer = commonExports(dialect, ['route']);
  const named = [...routesByName(routes)].sort(([a], [b]) => (a < b ? -1 : 1));
  if (named.length === 0) {
    const signature = typed ? 'route(name: never): string' : 'route(name)';
    return `/** Builds the URL of a named route. No route has a @name yet. */\n${keyword}function ${signature} {\n  throw new Error(\`There is no route named "\${String(name)}".\`);\n}\n${footer}`;
  }

  const table = named
    .map(
      ([name, own]) =>
        `  ${indented(listed(`${propertyKey(name)}: [`, unique(own.flatMap(addressesOf)), ']'))},\n`,
    )
    .join('');
  const comment =
    '/** Builds the URL of a named route. It throws where that URL would not match the route. */';
  imports.helper('buildUrl');
  imports.types('Address', 'Query', 'UrlOptions');
  if (!typed) {
    const route = `${comment}\n${keyword}function route(name, params, query, options) {\n  return buildUrl(routes, name, params, query, options);\n}`;
    return `${[imports.render(), `const routes = {\n${table}};`, route].join('\n\n')}\n${footer}`;
  }
  const types = named
    .map(([name, own]) => `  ${quotedKey(name)}: ${unique(own.map(paramsTypeOf)).join(' | ')};\n`)
    .join('');
  if (named.some(([, own]) => own.some((route) => routeVariables(route).length > 0)))
    imports.types('Value');
  return `${[
    imports.render(),
    `/** The parameters of each named route. */\nexport interface RouteParams {\n${types}}`,
    'export type RouteName = keyof RouteParams;',
    `const routes: Record<RouteName, Address[]> = {\n${table}};`,
    'type Arguments<Params> =\n  Record<string, never> extends Params\n    ? [params?: Params, query?: Query, options?: UrlOptions]\n    : [params: Params, query?: Query, options?: UrlOptions];',
    `${comment}\nexport function route<Name extends RouteName>(\n  name: Name,\n  ...[params, query, options]: Arguments<RouteParams[Name]>\n): string {\n  return buildUrl(routes, name, params, query, options);\n}`,
  ].join('\n\n')}\n`;
}
