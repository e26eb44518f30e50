import type { ExpressLayer } from '../reading/model.js';
import { behaviourOf } from '../traits/behaviour.js';
import { codeAt, identityOf } from '../traits/identity.js';
import type { Params } from './express-paths.js';
import type { Probe, Trace, Visit } from './trace.js';

/** The first point at which a request fares differently. */
export interface Difference {
  kind: 'function' | 'instance' | 'path' | 'params' | 'errors';
  before?: Visit;
  after?: Visit;
}

function includes(all: Params, some: Params): boolean {
  return Object.keys(some).every(
    (name) => JSON.stringify(all[name]) === JSON.stringify(some[name]),
  );
}

function textOf({ value, layer }: Visit): string {
  return value ? identityOf(value).text : codeAt(layer);
}

function answersPreflight({ value }: Visit): boolean {
  return !!value && behaviourOf(value).answersPreflight;
}

/** Compares the traces of two readings of one app. */
export class Comparison {
  /** Each thing with state stays one thing: a limiter is neither split in two nor merged with another. */
  readonly #becomes = new Map<object, object>();
  readonly #was = new Map<object, object>();

  /** `removed` are the old layers that have left their routers, and `trusted` those that may see another path. */
  constructor(
    private readonly removed: ReadonlySet<ExpressLayer>,
    private readonly trusted: ReadonlySet<ExpressLayer>,
  ) {}

  between(before: Trace, after: Trace, { method }: Probe): Difference | undefined {
    if (before.end === 'handler' || after.end === 'handler') {
      const difference = this.#first(before.visits, after.visits);
      if (difference) return difference;
      const onError = this.#first(before.onError, after.onError, false);
      return onError && { ...onError, kind: 'errors' };
    }
    const matters = (visit: Visit): boolean =>
      method === 'OPTIONS'
        ? visit.role === 'handler' || answersPreflight(visit)
        : visit.role !== 'error';
    const [old, now] = [before.visits.filter(matters), after.visits.filter(matters)];
    // A guard that has become a tag no longer sees a request that nothing would have answered.
    const isSpared = (visit: Visit | undefined): boolean =>
      !!visit && this.removed.has(visit.layer) && !answersPreflight(visit);
    while (old.length > now.length && isSpared(old.at(-1)) && isGuard(old.at(-1)!.layer)) old.pop();
    // Nor does it matter if one that stays on its router too sees such a request again, after a handler has passed it on.
    const isRepeated = (visit: Visit): boolean =>
      !visit.route &&
      visit.role === 'middleware' &&
      now.some((it) => it.route && textOf(it) === textOf(visit));
    while (now.length > old.length && isRepeated(now.at(-1)!)) now.pop();
    // A router used to answer OPTIONS by itself, ahead of the app's own answer to a preflight.
    while (before.end === 'options' && now.length > old.length && answersPreflight(now.at(-1)!))
      now.pop();
    return this.#first(old, now);
  }

  #first(old: Visit[], now: Visit[], hasViews = true): Difference | undefined {
    for (let index = 0; index < Math.max(old.length, now.length); index++) {
      const [before, after] = [old[index], now[index]];
      const isSame = before && after && textOf(before) === textOf(after);
      const kind = !isSame
        ? 'function'
        : (this.#instance(before, after) ??
          (hasViews && !this.trusted.has(before.layer)
            ? viewDifference(before, after)
            : undefined));
      if (kind) return { kind, before, after };
    }
    return undefined;
  }

  #instance(before: Visit, after: Visit): 'instance' | undefined {
    if (!before.value || !after.value) return undefined;
    const parts = identityOf(after.value).parts;
    for (const [index, old] of identityOf(before.value).parts.entries()) {
      const now = parts[index]!;
      if ((this.#becomes.get(old) ?? now) !== now || (this.#was.get(now) ?? old) !== old)
        return 'instance';
      this.#becomes.set(old, now);
      this.#was.set(now, old);
    }
    return undefined;
  }
}

/** Whether a layer is there for the routes after it: a `use`, or a route such as `all('/admin/*', guard)`. */
export function isGuard({ kind, mounted, method, paths, functions }: ExpressLayer): boolean {
  if (kind !== 'route') return kind === 'use' && !mounted;
  const isWide =
    method === undefined || paths.some((path) => typeof path !== 'string' || path.includes('*'));
  return isWide && functions.length > 0 && behaviourOf(functions.at(-1)!).passesOn;
}

/** A route's own functions see just what they saw. A guard from further out may not, if it does not look. */
function viewDifference(before: Visit, after: Visit): 'path' | 'params' | undefined {
  const [old, now] = [before.view, after.view];
  const hasMoved = before.value && after.route && !before.route && isGuard(before.layer);
  const { readsPath = true, readsParams = 'yes' } = hasMoved ? behaviourOf(before.value!) : {};
  if (readsPath && (old.path !== now.path || old.baseUrl !== now.baseUrl)) return 'path';
  if (readsParams !== 'no' && !includes(now.params, old.params)) return 'params';
  return readsParams === 'yes' && !includes(old.params, now.params) ? 'params' : undefined;
}
