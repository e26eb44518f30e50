import { groupBy } from '../../base/collections.js';
import type { Placement } from '../proof/placements.js';
import type { ExpressLayer } from '../reading/model.js';
import { labelOf, placeText, type OldApp } from './old-app.js';

/** A route's router. On the app itself it is the first segment of the path, after any `/api/v1`. */
function resourceOf({ layer, path }: Placement): unknown {
  // A catch-all, such as that of a single-page app, belongs to no resource.
  if (typeof path === 'string' && /^\/?\{?\/?\*\w*\}?$/.test(path)) return layer;
  if (!layer.router.isApp) return layer.router;
  return typeof path === 'string'
    ? path.split('/').find((it) => !/^(?:api|v\d+|)$/.test(it))
    : layer;
}

/** Leaves the routes that share a resource with one that stays, so that none is split between two systems. */
export function keepResourcesWhole(left: Map<ExpressLayer, string>, old: OldApp): void {
  const firsts = [...old.routes.values()].map(([first]) => first!);
  for (const routes of groupBy(firsts, resourceOf).values()) {
    const cause = routes.find(({ layer }) => left.has(layer));
    for (const { layer } of cause ? routes : [])
      if (!left.has(layer))
        left.set(layer, `It stays together with ${labelOf(cause!)} at ${placeText(cause!.layer)}`);
  }
}
