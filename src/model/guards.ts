import type { Place } from './problem.js';
import type { Argument, Callable, Middleware, ProvidedArgument, Route } from './route.js';

/** A middleware or a provider. Either runs before the handler, and may refuse the request. */
export interface Guard {
  /** A middleware's name as it was written, or a provider's token. */
  name: string;
  callable: Callable;
  /** The tag, or the place in the config, that puts it on the route. */
  place: Place;
  /** Absent for a provider that runs because a parameter injects it. */
  step?: Middleware;
  /** Absent for the framework's own middleware. */
  provided?: ProvidedArgument;
  /** Only optional or nullable parameters inject it, so the handler runs even if it gives nothing. */
  isOptional?: boolean;
}

/** A route's guards in the order in which they run. A provider follows those that it injects. */
export function guardsOf({ middleware, call }: Pick<Route, 'middleware' | 'call'>): Guard[] {
  const guards: Guard[] = [];
  const addProvider = (provided: ProvidedArgument, step?: Middleware): void => {
    addInjected(provided.arguments);
    const { key: name, provider: callable, place } = provided;
    const isOptional = !step && (provided.mayBeAbsent || provided.mayBeNull);
    const earlier = guards.find((guard) => guard.provided?.key === name);
    if (!earlier) guards.push({ name, callable, place, step, provided, isOptional });
    else {
      earlier.isOptional &&= isOptional;
      earlier.step ??= step;
    }
  };
  const addInjected = (all: readonly Argument[]): void => {
    for (const argument of all) if (argument.from === 'provider') addProvider(argument);
  };
  for (const step of middleware) {
    const { name, callable, place, provided, onlyTerminates } = step;
    if (provided) addProvider(provided, step);
    else if (!onlyTerminates) guards.push({ name, callable, place, step });
  }
  addInjected(call?.arguments ?? []);
  return guards;
}
