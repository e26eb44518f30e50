import type { Layer } from '../reading/model.js';

/** What earlier attempts with one place of `registerRoutes` have shown. It only ever grows, so the attempts come to an end. */
export class Lessons {
  /** The routes that stay hand-written, with the reason. */
  readonly left = new Map<Layer, string>();
  /** Routes that get a second try, with their code exported by a companion. */
  readonly lifted = new Map<Layer, 'handler' | 'all'>();
  /** Each route that has to be tried before others, although it is less specific. */
  readonly beats = new Map<Layer, Set<Layer>>();
  readonly ignoreTags = new Set<string>();
  /** Files that have to be loaded, though no router imports them any more. */
  readonly alsoLoads = new Set<string>();

  /** One more than that of any route that it has to beat. */
  priorityOf(layer: Layer, seen: readonly Layer[] = []): number {
    const beaten = [...(this.beats.get(layer) ?? [])].filter(
      (it) => !this.left.has(it) && !seen.includes(it),
    );
    return Math.max(0, ...beaten.map((it) => this.priorityOf(it, [...seen, layer]) + 1));
  }
}
