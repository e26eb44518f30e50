import { remember } from '../../base/collections.js';
import { attempts } from '../../matching/explain.js';
import { answers } from '../../model/methods.js';
import type { Form, Route } from '../../model/route.js';
import type { RouteTable } from '../../model/table.js';
import type { Environment, ExpressLayer, Router, ServedTable, Value } from '../reading/model.js';
import { behaviourOf } from '../traits/behaviour.js';
import type { ExpressPaths, Params } from './express-paths.js';

export interface Probe {
  method: string;
  path: string;
  environment: Environment;
}

/** What a function sees of its request. */
export interface View {
  baseUrl: string;
  path: string;
  params: Params;
}

/** One function that a request meets, or a layer of which nothing is known. */
export interface Visit {
  role: 'middleware' | 'handler' | 'error' | 'unknown';
  layer: ExpressLayer;
  /** The mounts that led to its layer. */
  mounts: ExpressLayer[];
  view: View;
  value?: Value;
  /** For a generated route. */
  route?: Route;
  /** Its layer may not be there, or may not match. */
  isUnsure?: boolean;
}

export interface Trace {
  visits: Visit[];
  /** `options` is Express's own answer to OPTIONS. */
  end?: 'handler' | 'not-found' | 'options';
  /** The error handlers that an error of the last handler would meet. */
  onError: Visit[];
}

/** One router's turn at a request. */
interface Turn {
  router: Router;
  mounts: ExpressLayer[];
  view: View;
  isUnsure: boolean;
  /** The parameters whose callbacks have run. */
  checked: Set<string>;
}

const fitting = new WeakMap<RouteTable, Map<string, Form[]>>();

/** The forms that a path has the shape of. Each path is asked for with every method. */
function formsFitting(table: RouteTable, path: string): Form[] {
  const byPath = remember(fitting, table, () => new Map<string, Form[]>());
  return remember(byPath, path, () => {
    const routes = attempts(table.forms, { method: 'GET', path, lenient: true }).map(
      ({ route }) => route,
    );
    return table.forms.filter(({ route }) => routes.includes(route));
  });
}

/** Takes one request through an app as Express would, with every middleware letting it pass. */
class Tracer {
  readonly trace: Trace = { visits: [], onError: [] };
  /** How many visits there were when the generated routes came to owe an answer to OPTIONS. */
  owesOptionsAt: number | undefined;

  constructor(
    private readonly probe: Probe,
    private readonly paths: ExpressPaths,
  ) {}

  enter(turn: Turn): void {
    const { trace, probe } = this;
    const { router, mounts } = turn;
    const first = trace.visits.length;
    let hasPath = false;
    for (const layer of router.layers) {
      if (layer.kind === 'param' || (trace.end && (layer.kind !== 'use' || layer.mounted)))
        continue;
      if (layer.conditions.some(({ holds }) => holds?.(probe.environment) === false)) continue;
      const match = this.paths.match(layer, turn.view.path);
      if (!match) continue;
      const taken = layer.kind === 'use' ? match.taken.replace(/\/$/, '') : '';
      const view = {
        baseUrl: turn.view.baseUrl + taken,
        path: turn.view.path.slice(taken.length) || '/',
        params: router.settings.has('mergeParams')
          ? { ...turn.view.params, ...match.params }
          : match.params,
      };
      const isUnsure =
        turn.isUnsure || !!match.isUnsure || layer.conditions.some(({ doubt }) => doubt);
      const visit = { layer, mounts, view, isUnsure };
      if (trace.end) {
        for (const value of layer.functions)
          if (behaviourOf(value).handlesErrors !== 'no')
            trace.onError.push({ ...visit, role: 'error', value });
      } else if (layer.table) this.#table(layer.table, visit, turn);
      else if (
        layer.kind === 'opaque' ||
        (layer.mounted && (match.isUnsure || mounts.includes(layer)))
      )
        trace.visits.push({ ...visit, role: 'unknown' });
      else if (layer.kind === 'use') {
        this.#params(match.params, visit, turn);
        const inner = { mounts: [...mounts, layer], view, isUnsure, checked: new Set<string>() };
        if (layer.mounted) this.enter({ ...inner, router: layer.mounted });
        else this.#middleware(visit, trace.visits.length > first);
      } else if (layer.method === undefined || answers([layer.method], probe.method)) {
        this.#params(match.params, visit, turn);
        this.#route(layer.functions, visit, false);
      } else hasPath = true;
    }
    if (hasPath && probe.method === 'OPTIONS') trace.end ??= 'options';
  }

  #params(params: Params, visit: Omit<Visit, 'role'>, { router, checked }: Turn): void {
    for (const name of Object.keys(params).filter((each) => !checked.has(each))) {
      checked.add(name);
      for (const layer of router.layers) {
        if (
          layer.kind !== 'param' ||
          !layer.paths.some((it) => it === name || typeof it !== 'string')
        )
          continue;
        const view = { baseUrl: '', path: '', params: { [name]: params[name] } };
        const [value] = layer.functions;
        this.trace.visits.push({ ...visit, layer, view, role: 'middleware', value });
      }
    }
  }

  #middleware(visit: Omit<Visit, 'role'>, mayHaveFailed: boolean): void {
    for (const value of visit.layer.functions) {
      const { handlesErrors, isNotFound } = behaviourOf(value);
      if (handlesErrors === 'yes') {
        if (mayHaveFailed) this.trace.visits.push({ ...visit, role: 'error', value });
      } else if (isNotFound && !visit.isUnsure) {
        this.trace.end = 'not-found';
        return;
      } else this.trace.visits.push({ ...visit, role: 'middleware', value });
    }
  }

  #route(functions: Value[], visit: Omit<Visit, 'role'>, mayPass: boolean): void {
    const last = functions.at(-1);
    if (!last) return;
    const { isNotFound, passesOn } = behaviourOf(last);
    const isCatchAll =
      !visit.route && visit.layer.paths.some((it) => typeof it !== 'string' || it.includes('*'));
    if (isNotFound && isCatchAll && functions.length === 1 && !visit.isUnsure) {
      this.trace.end = 'not-found';
      return;
    }
    for (const value of functions.slice(0, -1))
      this.trace.visits.push({ ...visit, role: 'middleware', value });
    this.trace.visits.push({ ...visit, role: 'handler', value: last });
    const skips = functions.some((value) => behaviourOf(value).skips);
    if (!(mayPass || passesOn || skips || visit.isUnsure)) this.trace.end = 'handler';
  }

  #table({ table, functions, namesIn }: ServedTable, visit: Omit<Visit, 'role'>, turn: Turn): void {
    const { method, environment } = this.probe;
    const { baseUrl, path } = turn.view;
    const { settings } = turn.router;
    const bare = path.replace(/(?<=.)\/$/, '');
    const forms = formsFitting(table, path);
    const exact =
      settings.has('caseSensitive') &&
      attempts(forms, { method, path: bare }).map(({ route }) => route);
    const names = namesIn(environment);
    for (const { route, params, failures } of attempts(forms, { method, path, lenient: true })) {
      const { env, prefixLength, segments } = route;
      if (this.trace.end || (env && !env.some((name) => names.includes(name)))) continue;
      if (exact && !exact.includes(route)) continue;
      if (settings.has('strict') && bare !== path && prefixLength < segments.length) continue;
      if (failures.length === 1 && method === 'OPTIONS' && !answers(route.methods, method))
        this.owesOptionsAt ??= this.trace.visits.length;
      if (failures.length > 0) continue;
      const taken = path.split('/', prefixLength + 1).join('/');
      const view = { baseUrl: baseUrl + taken, path: path.slice(taken.length) || '/', params };
      this.#params(params, { ...visit, route }, turn);
      this.#route(functions.get(route)!, { ...visit, view, route }, route.when.length > 0);
    }
  }
}

export function traceOf(app: Router, probe: Probe, paths: ExpressPaths): Trace {
  const tracer = new Tracer(probe, paths);
  const view = { baseUrl: '', path: probe.path, params: {} };
  tracer.enter({ router: app, mounts: [], view, isUnsure: false, checked: new Set() });
  const { trace, owesOptionsAt } = tracer;
  // The generated routes answer OPTIONS at once, unless a later route names that method, as `app.all` does too.
  const namesOptions = ({ method, router, source, node }: ExpressLayer): boolean =>
    method === 'OPTIONS' || (router === app && /^[\w$.]+\s*\.all\(/.test(source.textOf(node)));
  const hasLater = trace.visits
    .slice(owesOptionsAt)
    .some(({ role, route, layer }) => role === 'handler' && (route ?? namesOptions(layer)));
  if (owesOptionsAt === undefined || hasLater) return trace;
  return { visits: trace.visits.slice(0, owesOptionsAt), end: 'options', onError: [] };
}
