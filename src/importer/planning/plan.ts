import { remember } from '../../base/collections.js';
import type { ExpressLayer } from '../reading/model.js';
import { anchorsFor, isAppWide, type Anchor } from './anchor.js';
import { traceRoute, chainOf, topLayerOf, type TracedRoute, type Chain } from './chains.js';
import { Adjustments } from './adjustments.js';
import { middlewareText, placeText, Refusal, type OldApp } from './old-app.js';
import type { Removal } from './removal.js';
import { keepResourcesWhole } from './resources.js';

/** The routes to import with `registerRoutes` at one place, and why the others stay. */
export interface Selection {
  anchor: Anchor;
  adjustments: Adjustments;
  chains: Chain[];
}

/** One attempt at an import. */
export interface Plan extends Selection {
  removal: Removal;
}

/** Chooses the place of `registerRoutes`, and the routes that go with it. */
export class Planner {
  readonly #tracedRoutes = new Map<ExpressLayer, TracedRoute[]>();
  /** The routes that stay wherever it goes. */
  readonly #left = new Map<ExpressLayer, string>();
  readonly #anchors: Anchor[];
  readonly #selections = new Map<Anchor | undefined, Omit<Selection, 'anchor'>>();

  constructor(private readonly old: OldApp) {
    for (const [layer, placements] of old.routes)
      attempt(layer, this.#left, () =>
        this.#tracedRoutes.set(
          layer,
          placements.map((it) => traceRoute(it, old)),
        ),
      );
    this.#anchors = anchorsFor([...this.#tracedRoutes.values()].flat(), old);
  }

  /** The place that lets most routes be imported with no app-wide middleware in their tags. Of two, the later. */
  best(): Selection | undefined {
    let [best, most]: [Selection | undefined, number] = [undefined, 0];
    const tops = [...this.#tracedRoutes.values()].flat().map(topLayerOf);
    for (const anchor of this.#anchors) {
      if (tops.filter(({ order }) => order >= anchor.from).length < most) break;
      const { adjustments, chains: all } = this.#selection(anchor);
      keepResourcesWhole(adjustments.left, this.old);
      const chains = all.filter(({ layer }) => !adjustments.left.has(layer));
      const count = chains.filter(
        ({ middleware }) => !middleware.some(({ guard }) => guard && isAppWide(guard)),
      ).length;
      if (count >= most && chains.length > 0)
        [best, most] = [{ anchor, adjustments, chains }, count];
    }
    return best;
  }

  /** Why each route stays. For one before the chosen place, an attempt that took it in has more to say. */
  reasons(chosen?: Selection): Map<ExpressLayer, string> {
    const reasons = new Map((chosen ?? this.#selection(this.#anchors[0])).adjustments.left);
    for (const [layer, [first]] of this.#tracedRoutes) {
      const { order } = topLayerOf(first!);
      if (chosen && order >= chosen.anchor.from) continue;
      const nearest = this.#anchors.findLast(({ from }) => from <= order);
      const learnt = nearest && this.#selections.get(nearest)?.adjustments.left.get(layer);
      if (learnt !== undefined) reasons.set(layer, learnt);
    }
    keepResourcesWhole(reasons, this.old);
    return reasons;
  }

  #selection(anchor: Anchor | undefined): Omit<Selection, 'anchor'> {
    return remember(this.#selections, anchor, () => {
      const adjustments = new Adjustments();
      for (const [layer, reason] of this.#left) adjustments.left.set(layer, reason);
      const chains = [...this.#tracedRoutes].flatMap(
        ([layer, tracedRoutes]) =>
          attempt(layer, adjustments.left, () =>
            tracedRoutes.map((it) => this.#chainOf(it, anchor)),
          ) ?? [],
      );
      return { adjustments, chains };
    });
  }

  #chainOf(traced: TracedRoute, anchor: Anchor | undefined): Chain {
    const { app, generated } = this.old;
    const top = topLayerOf(traced);
    if (generated && generated.router !== app)
      throw new Refusal(
        `registerRoutes at ${placeText(generated)} is called on a router, and not on the app`,
      );
    if (anchor && top.order >= anchor.from) return chainOf(traced, anchor.from, this.old);
    // Its own reason says more than that it came too early.
    chainOf(traced, top.order, this.old);
    if (!anchor)
      throw new Refusal('No place was found where registerRoutes could be called in its stead');
    const between = app.layers.find(
      ({ order, kind, mounted }) =>
        order > top.order && order < anchor.from && kind === 'use' && !mounted,
    );
    throw new Refusal(
      between
        ? `It comes before ${middlewareText(between)}, and the generated routes come after that`
        : 'It comes before the generated routes',
    );
  }
}

function attempt<T>(
  layer: ExpressLayer,
  left: Map<ExpressLayer, string>,
  work: () => T,
): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    left.set(layer, error.message);
    return undefined;
  }
}
