import { remember } from '../../base/collections.js';
import type { ExpressLayer } from '../reading/model.js';

/**
 * What the next attempt has to do differently, as earlier attempts with the same position of
 * `registerRoutes` have shown. It only grows, so the attempts come to an end.
 */
export class Adjustments {
  /** The routes that stay hand-written, with the reason. */
  readonly left = new Map<ExpressLayer, string>();
  /** Each route that has to be tried before others, although it is less specific. */
  readonly beats = new Map<ExpressLayer, Set<ExpressLayer>>();
  readonly ignoreTags = new Set<string>();
  /** Files that do something at load, and get an import of their own ahead of the generated files. */
  readonly alsoLoads = new Set<string>();

  get count(): number {
    const { left, beats, ignoreTags, alsoLoads } = this;
    const all = [left, ...beats.values(), ignoreTags, alsoLoads];
    return all.reduce((sum, { size }) => sum + size, 0);
  }

  leave(layers: Iterable<ExpressLayer>, reason: string): void {
    for (const layer of layers) if (!this.left.has(layer)) this.left.set(layer, reason);
  }

  addBeaten(winner: ExpressLayer, rival: ExpressLayer): void {
    remember(this.beats, winner, () => new Set()).add(rival);
  }

  /** The priority of a route is one more than that of any route that it has to beat. */
  priorities(): (layer: ExpressLayer) => number {
    const known = new Map<ExpressLayer, number>();
    const priorityOf = (layer: ExpressLayer): number =>
      remember(known, layer, () => {
        // Under two mounts, each of two routes may have to beat the other. The proof then fails.
        known.set(layer, 0);
        const beaten = [...(this.beats.get(layer) ?? [])].filter((it) => !this.left.has(it));
        return Math.max(0, ...beaten.map((it) => priorityOf(it) + 1));
      });
    return priorityOf;
  }
}
