import { unique } from '../../base/collections.js';
import type { SourceNode } from '../code/source-file.js';
import { statementsOf } from '../../scanner/parsing/ast/statements.js';
import type { Frame, ExpressLayer, Router, RunningStatement } from '../reading/model.js';
import { pathOf } from '../reading/values.js';
import { isKnownTo } from '../traits/packages.js';
import { topLayerOf, type TracedRoute } from './chains.js';
import type { OldApp } from './old-app.js';

/** Where `registerRoutes` stands among the app's layers. */
export interface Anchor {
  /** The number of the first layer that comes after it. */
  from: number;
  /** The statement that a new call goes before, and what the app is called there. */
  before?: SourceNode & { app: string };
}

/** What the app is called in a statement. */
function nameOfApp(app: Router, { source, node, frame }: RunningStatement): string | undefined {
  for (let each: Frame | undefined = frame; each; each = each.parent) {
    for (const [{ name, declaration, scope, isReassigned }, { value }] of each.variables) {
      const isDeclared = declaration.end <= node.start || declaration.type.startsWith('Import');
      const isVisible = isDeclared && source.ancestorsOf(node).includes(scope);
      if (value === app && isVisible && (!isReassigned || scope.type === 'Program')) return name;
    }
  }
  const members = frame.self?.kind === 'object' ? [...frame.self.members] : [];
  const [name] = members.find(([, { value }]) => value === app) ?? [];
  return name && `this.${name}`;
}

/** The latest place before a layer at which the call runs just once. Of several, the one nearest the entry. */
function anchorBefore(layer: ExpressLayer, app: Router): Anchor | undefined {
  const anchors = layer.during.flatMap((step) => {
    const { source, node, isCertain, started } = step;
    const name = isCertain && statementsOf(source.parentOf(node)) && nameOfApp(app, step);
    if (!name) return [];
    const from = app.layers.find(({ order }) => order >= started)!.order;
    return { from, before: { source, node, app: name } };
  });
  return anchors.find(({ from }) => from === anchors.at(-1)!.from);
}

/** Whether a layer is a package's middleware for the whole app, which people expect to find there. */
export function isAppWide({ kind, router, paths, functions }: ExpressLayer): boolean {
  return (
    kind === 'use' &&
    router.isApp &&
    paths.includes('/') &&
    functions.some((it) => pathOf(it) !== undefined)
  );
}

/** The places at which `registerRoutes` could stand, in order. None is before a body parser. */
export function anchorsFor(
  tracedRoutes: readonly TracedRoute[],
  { app, generated }: OldApp,
): Anchor[] {
  if (generated) return generated.router === app ? [{ from: generated.order }] : [];
  const tops = unique(tracedRoutes.map(topLayerOf)).sort((a, b) => a.order - b.order);
  const anchors = tops.flatMap((layer) => anchorBefore(layer, app) ?? []);
  const last = anchors.at(-1)?.from ?? 0;
  const parser = app.layers.findLast(
    (layer) =>
      layer.order < last &&
      isAppWide(layer) &&
      layer.functions.some((it) => isKnownTo('parsesBody', it)),
  );
  return anchors.filter(
    ({ from }, index) => from > (parser?.order ?? -1) && from !== anchors[index - 1]?.from,
  );
}
