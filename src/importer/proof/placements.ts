import { formatSegment } from '../../model/path/segments.js';
import type { ExpressLayer, PathPattern, Router } from '../reading/model.js';

/** One address of a layer. A router that is mounted twice gives each of its layers two. */
export interface Placement {
  layer: ExpressLayer;
  /** Outermost first. */
  mounts: ExpressLayer[];
  /** The path of each mount. */
  prefixes: PathPattern[];
  path: PathPattern;
}

/** Every layer under a router, at each of its addresses, in the order in which Express tries them. */
export function placementsIn(
  router: Router,
  mounts: ExpressLayer[] = [],
  prefixes: PathPattern[] = [],
): Placement[] {
  return router.layers.flatMap((layer) =>
    (layer.table ? generatedPaths(layer) : layer.kind === 'param' ? ['/'] : layer.paths).flatMap(
      (path) => [
        { layer, mounts, prefixes, path },
        ...(layer.mounted && !mounts.includes(layer)
          ? placementsIn(layer.mounted, [...mounts, layer], [...prefixes, path])
          : []),
      ],
    ),
  );
}

function generatedPaths({ table }: ExpressLayer): string[] {
  const paths = table!.table.forms.map(({ segments }) =>
    segments.map((segment) => `/${formatSegment(segment).replace(/\{[^}]*\}/g, ':p')}`).join(''),
  );
  return ['/', ...paths];
}

/** Patterns as one path, without a slash at its end. What cannot be read is shown as `…`. */
export function joinPaths(patterns: readonly PathPattern[]): string {
  const parts = patterns.map((each) => (typeof each === 'string' ? each : `${each.startsWith}/…`));
  return parts.map((part) => part.replace(/^(?![/{]|$)/, '/').replace(/\/$/, '')).join('') || '/';
}
