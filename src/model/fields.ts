import type { Literal } from './expression.js';
import type { RequestPart } from './route.js';

/** Where a bound handler's parameter gets its value. Without `key` it is the whole of that part. */
export interface ArgumentSource {
  from: RequestPart | 'cookies' | 'service' | 'model';
  key?: string;
  /** For a model: the `key` hint that its finder gets. */
  by?: string;
}

interface Traits {
  /**
   * An inner layer never replaces an outer one's edits. All are kept, and the field's reader
   * applies them in turn.
   */
  cumulative?: true;
  /** A nested controller inherits the field from its parent controller. */
  nested?: true;
  /** An overriding method inherits the field even where it declares routes of its own. */
  survivesOverride?: true;
}

/**
 * How tags write to a field. A `list` can be added to, replaced and removed from, and a `log` only
 * added to. A `custom` one has code of its own in tags/draft.ts, or is not on the draft at all.
 */
export type Shape = 'list' | 'log' | 'map' | 'value' | 'custom';

export interface FieldRule<S extends Shape = Shape, Value = unknown> extends Traits {
  shape: S;
  /** For a `value`: what `typeof` may say of it. */
  takes?: readonly string[];
  /** Never set. It carries the type of one value. */
  sample?: Value;
}

function field<S extends Shape, Value = string>(shape: S, traits?: Traits): FieldRule<S, Value> {
  return { shape, ...traits };
}

function map<Value>(traits?: Traits): FieldRule<'map', Value> {
  return { shape: 'map', cumulative: true, ...traits };
}

function value<Value>(takes: string[], traits?: Traits): FieldRule<'value', Value> {
  return { shape: 'value', takes, ...traits };
}

const text = value<string>(['string']);
const number = value<number>(['number']);
const flag = value<boolean>(['boolean']);

/**
 * Everything that tags can set. The types of edits, the members of `RouteDraft` with their
 * comments and checks, and the rules for merging all follow from this table.
 */
export const FIELDS = {
  methods: field('list'),
  /** On a handler, any path makes a route. */
  paths: field('list'),
  prefix: field('list'),
  /** What a handler's `@prefix(x)` puts before its class's prefix. */
  frontPrefix: field('custom', { cumulative: true }),
  namePrefix: field('custom', { cumulative: true, nested: true }),
  file: field('list'),
  env: field('list', { nested: true, survivesOverride: true }),
  schemes: field('list', { nested: true }),
  versions: field('list', { nested: true }),
  middleware: field('custom', { cumulative: true, nested: true, survivesOverride: true }),
  /** Names of predicates on the request. */
  when: field('log', { cumulative: true, nested: true }),
  /** Fastify's route options, as the text of a tag's arguments: `bodyLimit=1024`. */
  routeOptions: field('log', { cumulative: true, nested: true, survivesOverride: true }),
  /** For the document, the text of each `@response` tag: `404 - No such user`. */
  responses: field('log', { cumulative: true, nested: true, survivesOverride: true }),
  /** The events that the handler listens for. */
  events: field('log'),
  /** The route parameters whose models this function finds. */
  finds: field('log'),
  /** The `@inject` tokens whose values this function gives. */
  provides: field('log'),

  /** Patterns by parameter name. */
  where: map<string>({ nested: true }),
  defaults: map<string>({ nested: true }),
  meta: map<Literal>({ nested: true, survivesOverride: true }),
  /** Where each of the handler's parameters gets its value. */
  arguments: map<ArgumentSource>(),
  /** The `key` hint for the finder of each route parameter. */
  modelKeys: map<string>(),
  /** Schema names for `body`, `query`, `params` and `headers`. */
  validate: map<string>(),

  /** The route's name; on a class, a prefix for names. */
  name: text,
  description: text,
  summary: text,
  domain: value<string | { env: string; default?: string }>(['string', 'object'], { nested: true }),
  /** A group in the config, or a controller, to nest under. */
  parent: text,
  /** A group in the config that this route is in, as well as its controller's. */
  group: text,
  /** The prefix of a class for which no tag gives one. */
  defaultPrefix: text,
  /** The route parameter that a handler's `id` stands for. */
  idParameter: text,
  transform: text,
  /** `public` frees a route from the option `requireGuard`. */
  access: value<string>(['string'], { nested: true }),
  port: value<number>(['number'], { nested: true }),
  priority: number,
  status: number,
  fallback: flag,
  noPrefix: flag,
  deprecated: flag,
  /** The document leaves the route out. */
  hidden: value<boolean>(['boolean'], { survivesOverride: true }),
  scopeBindings: flag,
  withTrashed: flag,
};

export type Field = keyof typeof FIELDS;

/** The type of one value of each field. */
export type Fields = { [F in Field]: Exclude<(typeof FIELDS)[F]['sample'], undefined> };

/** The part of the table with one shape. */
export type FieldsOfShape<S extends Shape> = {
  [F in keyof typeof FIELDS as (typeof FIELDS)[F]['shape'] extends S ? F : never]: Fields[F];
};

export const FIELD_NAMES = Object.keys(FIELDS) as Field[];
