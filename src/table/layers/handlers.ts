// A handler on its way from comments to routes, as plain data.
import type { Field } from '../../model/fields.js';
import type { Edit, Layer } from '../../model/layer.js';
import type { Place } from '../../model/problem.js';
import type { Callable } from '../../model/route.js';
import type { Doc } from '../../model/source.js';
import type { Contract } from '../../model/types/contract.js';
import type { Version } from '../../symbols/lineage.js';

/** The comments of one declaration or header, or the text of one route.ini. */
export interface DocSet {
  file: string;
  /** The declaration's own name. */
  name: string;
  docs: readonly Doc[];
  /** For a folder: what its name adds to the prefix. */
  prefix?: string;
}

/** A function that could have routes. */
export interface HandlerSource {
  name: string;
  action: string;
  /** The implementation that runs: for an overridden method, the last override. */
  current: Version;
  /** The comments of the method and of those that it overrides, base class first. */
  history: DocSet[];
  callable: Callable;
}

/** A handler with its tags applied. */
export interface DraftedHandler extends HandlerSource {
  /** Outer first. */
  layers: Layer[];
  /** The layer whose tags make its routes, if there is one. */
  routing?: Layer;
  /** Its class is its route, as in `@get('/ping') class Ping { handle() {} }`. */
  isWholeClass?: boolean;
  /**
   * The name from `@name list` on `list()`, which may be mere JSDoc. It counts only where nothing
   * else names the route.
   */
  impliedName?: string;
}

/** A function with a `@provides` tag. Its parameters are bound anew for each route that needs it. */
export interface Provider {
  token: string;
  handler: DraftedHandler;
  /** Its own `@from…`, `@inject` and `@model` tags. */
  tags: Edit<'arguments'>[];
  place: Place;
}

/** A function with a `@bind` tag. */
export interface Finder {
  parameter: string;
  callable: Callable;
  /** How the route parameter is converted for the finder. */
  contract: Contract;
  /** Where it has `@inject` or `@from…` tags, whose parameters are bound anew for each route. */
  tagged?: Pick<Provider, 'handler' | 'tags'>;
  /** The names of the parameters after its first that no tag fills. */
  unfilled: string[];
  place: Place;
}

/** Whether a handler's own comments set a field. */
export function sets({ layers }: DraftedHandler, wanted: Field): boolean {
  return layers.some(({ edits }) => edits.some(({ field }) => field === wanted));
}
