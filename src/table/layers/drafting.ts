import { FIELDS } from '../../model/fields.js';
import { emptyLayer, type Edit, type Layer } from '../../model/layer.js';
import { applyVisitor } from '../../tags/apply.js';
import type { Visitor } from '../../tags/draft.js';
import type { Context } from '../context.js';
import type { CommentReadings } from './comment-readings.js';
import type { ControllerSource } from './find-controllers.js';
import type { DocSet, DraftedHandler, HandlerSource } from './handlers.js';
import { expandAny } from './merged-settings.js';

/** A controller with its tags applied. */
export interface DraftedController extends Omit<ControllerSource, 'handlers'> {
  /** Its class-level layers, outer first. */
  layers: Layer[];
  handlers: DraftedHandler[];
}

function makesRoutes({ routes, edits }: Layer): boolean {
  return routes.length > 0 || edits.some(({ field }) => field === 'paths' || field === 'fallback');
}

export function draftController(
  source: ControllerSource,
  readings: CommentReadings,
  context: Context,
): DraftedController {
  const { name } = source.controller;
  const visitors: Visitor[] = [];
  const outer = source.outer.map((set) => readings.layer(set, 'class', name, visitors));
  const own = source.own.map((set) => readings.layer(set, 'class', name, visitors));
  const handlers = source.handlers.map((handler) =>
    draftHandler(handler, visitors, readings, context),
  );

  // A subclass's name prefix takes the place of its parent's.
  const isNamed = (layer: Layer): boolean =>
    [layer, ...layer.groups].some(({ edits }) => edits.some(isNamePrefix));
  for (const layer of own.slice(0, Math.max(0, own.findLastIndex(isNamed)))) {
    for (const part of [layer, ...layer.groups])
      part.edits = part.edits.filter((edit) => !isNamePrefix(edit));
  }

  const hasRoutes = handlers.some((handler) => handler.routing);
  const handle = hasRoutes ? undefined : handlers.find((handler) => handler.name === 'handle');
  if (handle && own.every(({ routes }) => routes.length === 0))
    routeByVerb(source.own, own, readings);
  const routed = own.findLast((layer) => layer.routes.length > 0);
  if (handle && routed) {
    handle.routing = { ...emptyLayer(routed.place), routes: routed.routes };
    handle.layers.unshift(handle.routing);
    handle.isWholeClass = true;
    for (const layer of own) {
      if (layer !== routed)
        layer.edits.push(...layer.routes.flatMap(({ edits }) => edits.filter(survivesOverride)));
      layer.routes = [];
    }
  }

  // In a header, or on a class with no routes, a verb with a path was meant for a handler.
  for (const layer of hasRoutes ? outer : [...outer, ...own]) {
    for (const route of layer.routes.filter(({ edits }) =>
      edits.some(({ field }) => field === 'methods'),
    )) {
      context.problems.error(
        'unattached-tag',
        route.place,
        'This route has no handler.',
        'Put its comment directly above an exported function or a public method, or give its class a handle method.',
      );
    }
  }
  const layers = [...outer, ...own];
  for (const layer of layers) {
    for (const part of [layer, ...layer.groups, ...layer.routes])
      part.edits = expandAny(part.edits, context.settings.anyMethods);
  }
  const { controller, holder } = source;
  return { controller, outer: source.outer, own: source.own, holder, layers, handlers };
}

/**
 * On a class that only has a `handle` method, a bare `@get` makes a route at the class's prefix.
 */
function routeByVerb(sets: readonly DocSet[], layers: Layer[], readings: CommentReadings): void {
  sets.forEach((set, index) => {
    const layer = layers[index]!;
    const uses = set.docs.flatMap((doc) =>
      doc.style ? [] : readings.read(doc, set, 'class').uses,
    );
    const verb = uses.find(
      ({ tag, place }) =>
        tag.kind === 'route' &&
        (tag.name === 'route' ||
          layer.edits.some((edit) => edit.field === 'methods' && edit.place === place)),
    );
    if (verb) layer.routes.push(emptyLayer(verb.place));
  });
}

function survivesOverride({ field }: Edit): boolean {
  return FIELDS[field].survivesOverride === true;
}

function isNamePrefix({ field }: Edit): boolean {
  return field === 'namePrefix';
}

function draftHandler(
  source: HandlerSource,
  visitors: Visitor[],
  readings: CommentReadings,
  { problems }: Context,
): DraftedHandler {
  const { name, action, current, history, callable } = source;
  const layers = history.map((set) => readings.layer(set, 'function', name));
  const index = layers.findLastIndex(makesRoutes);
  for (const layer of layers.slice(0, Math.max(0, index))) {
    layer.edits = [layer, ...layer.routes].flatMap(({ edits }) => edits.filter(survivesOverride));
    layer.routes = [];
  }
  const layer = layers.at(index)!;
  const repeatsName = (set: DocSet): boolean =>
    set.docs.some(
      (doc) =>
        !doc.style &&
        readings
          .read(doc, set, 'function')
          .others.some((tag) => tag.name.toLowerCase() === 'name' && tag.text === set.name),
    );
  for (const visitor of visitors)
    applyVisitor(layer, visitor, { kind: 'function', name, file: current.file }, problems);
  return {
    name,
    action,
    current,
    history,
    callable,
    layers,
    impliedName: history.findLast(repeatsName)?.name,
    routing: index >= 0 || makesRoutes(layer) ? layer : undefined,
  };
}
