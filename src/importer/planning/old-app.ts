import { groupBy } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { formatPlace, type Place } from '../../model/problem.js';
import type { SourceNode } from '../code/source-file.js';
import { isGuard } from '../proof/compare.js';
import type { ExpressPaths } from '../proof/express-paths.js';
import { joinPaths, placementsIn, type Placement } from '../proof/placements.js';
import { environmentsOf, probesFor } from '../proof/probes.js';
import { traceOf, type Probe, type Trace } from '../proof/trace.js';
import type { Environment, Findings, ExpressLayer, Router } from '../reading/model.js';

import { behaviourOf } from '../traits/behaviour.js';

/** The app as it is: what an import is planned from, and proved against. */
export class OldApp {
  readonly placements: Placement[];
  /** Each hand-written route with its addresses, in written order. */
  readonly routes: Map<ExpressLayer, Placement[]>;
  /** The middleware that may send a request to another route than it asked for. */
  readonly detours: Placement[];
  readonly environments: Environment[];
  readonly traces: Map<Probe, Trace>;
  /** The call of `registerRoutes`, where the app has one already. */
  readonly generated: ExpressLayer | undefined;
  /** The middleware that the owner has vouched for with `--trust`. */
  readonly trusted = new Set<ExpressLayer>();

  constructor(
    readonly findings: Findings,
    readonly app: Router,
    readonly paths: ExpressPaths,
    trust: readonly string[],
  ) {
    this.placements = placementsIn(app);
    for (const name of trust) {
      const named = this.placements.filter(({ layer }) => isGuard(layer) && nameOf(layer) === name);
      if (named.length === 0)
        throw new InputError(
          'usage',
          `--trust names ${name}, and no use() of the app has such middleware.`,
          'Give the name as the report suggests it.',
        );
      for (const { layer } of named) this.trusted.add(layer);
    }
    this.routes = groupBy(
      this.placements.filter(({ layer }) => layer.kind === 'route' && !isGuard(layer)),
      ({ layer }) => layer,
    );
    this.detours = this.placements.filter(
      ({ layer }) => isGuard(layer) && layer.functions.some((it) => behaviourOf(it).reroutes),
    );
    this.environments = environmentsOf(findings);
    const probes = probesFor(this.placements, this.environments);
    this.traces = new Map(probes.map((probe) => [probe, traceOf(app, probe, paths)]));
    this.generated = findings.routers.flatMap(({ layers }) => layers).find(({ table }) => table);
  }
}

/** Of several apps, the one that serves most. */
export function mainApp({ routers }: Findings): Router | undefined {
  const sizes = routers
    .filter(({ isApp }) => isApp)
    .map((app) => ({ app, size: placementsIn(app).length }));
  return sizes.sort((a, b) => b.size - a.size)[0]?.app;
}

/** Thrown where routes have to stay hand-written. Its message is the reason, without a full stop. */
export class Refusal extends Error {
  constructor(
    reason: string,
    /** Absent where the catcher knows which are meant. */
    readonly routes?: ExpressLayer[],
  ) {
    super(reason);
  }
}

/** Does some work for routes, which a Refusal from it is then about. */
export function forRoutes<T>(routes: ExpressLayer[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(error.message, routes) : error;
  }
}

export function labelOf({ layer, prefixes, path }: Placement): string {
  return `${layer.method ?? 'ALL'} ${joinPaths([...prefixes, path])}`;
}

/** For a link of a chain, the place of its method's name. */
export function placeOf({ source, node }: SourceNode): Place {
  return source.placeOf(
    node.type === 'CallExpression' && node.callee.type === 'MemberExpression'
      ? node.callee.property
      : node,
  );
}

export function placeText(site: SourceNode): string {
  const { file, line } = placeOf(site);
  return formatPlace({ file, line });
}

/** The start of some code, for a message. */
export function excerptOf({ source, node }: SourceNode): string {
  const text = source.textOf(node).replace(/\s+/g, ' ');
  return text.length > 48 ? `${text.slice(0, 47)}…` : text;
}

/** What a layer's middleware is called, without any arguments. Undefined for an inline function. */
export function nameOf({ items }: ExpressLayer): string | undefined {
  const { source, node, form } = items.at(-1)!;
  return form && /^(?!require\()[\w$.]+/.exec(source.textOf(node))?.[0];
}

/** A layer's middleware and its place, for a message. */
export function middlewareText(layer: ExpressLayer): string {
  return `${excerptOf(layer.items.at(-1) ?? layer)} at ${placeText(layer)}`;
}
