import { groupBy, unique } from '../base/collections.js';
import type { Literal } from './expression.js';
import {
  formatPath,
  formatTemplate,
  variablesIn,
  variablesOf,
  type Variable,
} from './path/segments.js';
import { formatPlace } from './problem.js';
import type {
  Argument,
  Callable,
  ModelArgument,
  ProvidedArgument,
  Route,
  ValueArgument,
} from './route.js';

/** One path of the route table, as `route:list --json` prints it. */
export interface RouteInfo {
  methods: string[];
  /** Such as `/users/{id}`. Patterns are in `where`. */
  path: string;
  name: string | null;
  /** `Class.method` or `function`. */
  action: string;
  /** In the order in which they run. A provider that `@middleware` names is among them, as its token. */
  middleware: string[];
  /** The tokens of the `@provides` functions that run besides, since they are injected. Absent where there are none. */
  providers?: string[];
  /** Empty for a route that is in every environment. */
  env: string[];
  /** The output file, without its ending. */
  file: string;
  description: string | null;
  domain: string | null;
  where: Record<string, string>;
  defaults: Record<string, string>;
  meta: Record<string, Literal>;
  schemes: string[];
  port: number | null;
  when: string[];
  priority: number;
  fallback: boolean;
  /** `file:line` of the tag that made it. */
  source: string;
}

/** The host's parameters, then the path's. */
export function routeVariables({
  domain,
  segments,
}: Pick<Route, 'domain' | 'segments'>): Variable[] {
  return domain
    ? [...variablesIn(domain.template), ...variablesOf(segments)]
    : variablesOf(segments);
}

export function patternsOf(variables: readonly Variable[]): [string, string][] {
  return variables.flatMap(({ name, pattern }) =>
    pattern ? [[name, pattern] as [string, string]] : [],
  );
}

export function toRouteInfo(route: Route): RouteInfo {
  const { domain } = route;
  const providers = unique(providersIn(route).map(({ key }) => key)).filter(
    (key) => !route.middleware.some(({ token }) => token === key),
  );
  return {
    methods: route.methods,
    path: formatPath(route.segments),
    name: route.name ?? null,
    action: route.action,
    middleware: route.middleware.map((step) => step.label),
    ...(providers.length > 0 && { providers }),
    env: route.env ?? [],
    file: route.file,
    description: route.description ?? null,
    domain: domain
      ? domain.variable
        ? `$${domain.variable}`
        : formatTemplate(domain.template)
      : null,
    where: Object.fromEntries(patternsOf(routeVariables(route))),
    defaults: route.defaults ?? {},
    meta: route.meta ?? {},
    schemes: route.schemes ?? [],
    port: route.port ?? null,
    when: route.when.map((predicate) => predicate.member ?? predicate.import.name),
    priority: route.priority,
    fallback: route.fallback,
    source: formatPlace({ file: route.place.file, line: route.place.line }),
  };
}

/** Leaves out the routes that have no name. */
export function routesByName(routes: readonly Route[]): Map<string, Route[]> {
  return groupBy(
    routes.filter(({ name }) => name !== undefined),
    ({ name }) => name!,
  );
}

export function describeRoute(route: Route): string {
  return `${route.methods.join('|')} ${formatPath(route.segments)} (${route.action})`;
}

/** A key that identifies a function, however it is referred to. */
export function callableKey({ import: source, member }: Callable): string {
  return `${source.from}#${source.export}.${member}`;
}

/** The arguments of a route whose types are read after it is built. */
export function contractsOf(route: Route): (ValueArgument | ModelArgument)[] {
  const found: (ValueArgument | ModelArgument)[] = [];
  for (const argument of argumentsOf(route))
    if ('type' in argument && argument.signature) found.push(argument);
  return found;
}

/** The given arguments, each followed by those that its provider or its finder takes. */
export function withNested(all: Argument[]): Argument[] {
  if (!all.some(({ from }) => from === 'provider' || from === 'model')) return all;
  return all.flatMap((argument) => {
    if (argument.from === 'provider') return [argument, ...withNested(argument.arguments)];
    if (argument.from !== 'model') return argument;
    const given = argument.given.map((each) => each.argument);
    return [argument, ...withNested(argument.parent ? [argument.parent, ...given] : given)];
  });
}

/** Every argument that a request to a route needs: for its handler, its providers and its finders. */
export function argumentsOf({ middleware, call }: Route): Argument[] {
  const own = call?.arguments ?? [];
  if (!middleware.some(({ provided }) => provided)) return withNested(own);
  return withNested([...middleware.flatMap(({ provided }) => provided ?? []), ...own]);
}

export function providersIn(route: Route): ProvidedArgument[] {
  return argumentsOf(route).filter((each) => each.from === 'provider');
}

/** A listed route's guards, each with its label and with the name that it has however it gets there. */
export function listedGuards({
  middleware,
  providers = [],
}: RouteInfo): { label: string; name: string }[] {
  return [
    ...middleware.map((label) => ({ label, name: label })),
    ...providers.map((token) => ({ label: `inject(${token})`, name: token })),
  ];
}

export function guardLabels(route: RouteInfo): string[] {
  return listedGuards(route).map(({ label }) => label);
}

/** Whether a route's body has files in it, and so is read from multipart/form-data. */
export function takesUpload(route: Route): boolean {
  return contractsOf(route).some(({ hasFiles }) => hasFiles);
}

/** Whether a handler with these arguments could answer the request by itself. */
export function takesResponse(bound: readonly Argument[]): boolean {
  return bound.some(({ from }) => from === 'response' || from === 'context' || from === 'next');
}
