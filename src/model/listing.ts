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
  /** In the order in which they run. */
  middleware: string[];
  /** The tokens of the `@provides` functions that run after those. Absent where there are none. */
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
  const providers = providersOf(route);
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
  for (const argument of withProviders(route.call?.arguments ?? [])) {
    let next = 'type' in argument ? (argument as ValueArgument | ModelArgument) : undefined;
    for (; next; next = next.from === 'model' ? next.parent : undefined)
      if (next.signature) found.push(next);
  }
  return found;
}

/** The given arguments, and the arguments of each provider among them. */
export function withProviders(all: Argument[]): Argument[] {
  if (!all.some(({ from }) => from === 'provider')) return all;
  return all.flatMap((argument) =>
    argument.from === 'provider' ? [argument, ...withProviders(argument.arguments)] : argument,
  );
}

export function providersIn({ call }: Route): ProvidedArgument[] {
  return withProviders(call?.arguments ?? []).filter((each) => each.from === 'provider');
}

/** The tokens of the providers that a route runs. Any of them may refuse a request, as a guard does. */
export function providersOf(route: Route): string[] {
  return unique(providersIn(route).map(({ key }) => key));
}

/** The labels of a route's middleware and providers, any of which may refuse a request. */
export function guardsOf({ middleware, providers = [] }: RouteInfo): string[] {
  return [...middleware, ...providers.map((token) => `inject(${token})`)];
}

/** Whether a route's body has files in it, and so is read from multipart/form-data. */
export function takesUpload(route: Route): boolean {
  return contractsOf(route).some(({ hasFiles }) => hasFiles);
}

/** Whether a handler with these arguments could answer the request by itself. */
export function takesResponse(bound: readonly Argument[]): boolean {
  return bound.some(({ from }) => from === 'response' || from === 'context' || from === 'next');
}
