import { remember } from '../../base/collections.js';
import { cycleError, InputError } from '../../base/errors.js';
import { FIELD_NAMES, FIELDS, type Field } from '../../model/fields.js';
import { editsOf, overlay, type Edit, type Layer, type Scope } from '../../model/layer.js';
import { checkRouteCount } from '../../model/limits.js';
import { comparePlaces, formatPlace, type Place } from '../../model/problem.js';
import { exportNames } from '../../symbols/lookup.js';
import { suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { DraftedController } from './drafting.js';
import { isFolderLayer } from './folder-layers.js';

/** What a controller's routes inherit under one of its groups. */
export interface ClassScope {
  scope: Scope;
  /** The prefixes of the groups and controllers that it is nested under. Nothing replaces these. */
  chain: readonly Edit<'prefix' | 'frontPrefix'>[];
  /** The config groups that are already part of it. */
  groups: readonly string[];
}

const TOP: ClassScope = { scope: {}, chain: [], groups: [] };

const NESTED = FIELD_NAMES.filter((field) => FIELDS[field].nested);

/**
 * The edits of a comment, and then those of one of its route or group tags (`branch`), as two
 * layers to overlay. Middleware keeps the order in which it was written, and two prefixes join.
 */
export function withBranch(layer: Layer, branch: Layer): Edit[][] {
  const has = (edits: Edit[], field: Field): boolean => edits.some((edit) => edit.field === field);
  let [outer, inner] = [layer.edits, branch.edits];
  if (outer.length === 0) return [inner];
  if (has(outer, 'prefix')) {
    inner = inner.map((edit) =>
      edit.field === 'prefix' && edit.mode === 'replace' ? { ...edit, mode: 'add' } : edit,
    );
  }
  if (has(outer, 'middleware') && has(inner, 'middleware')) {
    const middleware = editsOf([...outer, ...inner], 'middleware').sort((a, b) =>
      comparePlaces(a.place, b.place),
    );
    [outer, inner] = [outer, inner].map((edits) =>
      edits.filter((edit) => edit.field !== 'middleware'),
    ) as [Edit[], Edit[]];
    inner = [...inner, ...middleware];
  }
  return [outer, inner];
}

/** On a class that has routed methods, each path of a `@route` is a group with that prefix. */
function pathsAsGroups(route: Layer): Layer[] {
  const rest = route.edits.filter(({ field }) => field !== 'paths');
  return editsOf(route.edits, 'paths').map((path) => ({
    ...route,
    edits: [
      ...rest,
      { ...path, field: 'prefix', mode: 'replace', value: path.value.replace(/^\/+|\/+$/g, '') },
    ],
  }));
}

/**
 * One list of layers for each combination of `@group` tags. Two groups in a file header and three
 * on its class give six.
 */
function forksOf(layers: Layer[]): Edit[][][] {
  let forks: Edit[][][] = [[]];
  for (const layer of layers) {
    if (layer.routes.length + layer.groups.length === 0) {
      for (const fork of forks) fork.push(layer.edits);
      continue;
    }
    const routes = layer.routes.flatMap(pathsAsGroups);
    let choices = layer.groups.length > 0 ? layer.groups : routes;
    if (layer.groups.length > 0 && routes.length > 0) {
      checkRouteCount(layer.groups.length * routes.length);
      choices = layer.groups.flatMap((group) =>
        routes.map((route) => ({ ...group, edits: [...group.edits, ...route.edits] })),
      );
    }
    const options =
      choices.length > 0 ? choices.map((choice) => withBranch(layer, choice)) : [[layer.edits]];
    checkRouteCount(forks.length * options.length);
    forks = forks.flatMap((fork) => options.map((option) => [...fork, ...option]));
  }
  return forks;
}

/** Works out what controllers inherit, through config groups and the controllers they nest under. */
export class Scopes {
  readonly #scopes = new Map<DraftedController, Map<string | undefined, ClassScope[]>>();
  readonly #working: DraftedController[] = [];

  constructor(
    private readonly controllersNamed: (name: string) => DraftedController[],
    private readonly context: Context,
  ) {}

  /**
   * What a controller's routes inherit, once for each of its groups. `group` adds a config group,
   * and leaves the order of the scopes as it is.
   */
  of(controller: DraftedController, group?: string): ClassScope[] {
    const { problems, settings } = this.context;
    if (group !== undefined && !settings.groups.has(group)) {
      const hint = suggest(group, settings.groups.keys(), 'Add it under "groups" in the config.');
      throw new InputError('unknown-parent', `There is no group "${group}" in the config.`, hint);
    }
    const byGroup = remember(this.#scopes, controller, () => new Map<undefined, ClassScope[]>());
    return remember(byGroup, group, () => {
      this.#working.push(controller);
      const forks =
        problems.attempt(controller.layers.at(-1)?.place, () => forksOf(controller.layers)) ?? [];
      const scopes = forks.flatMap((fork) => {
        const basesOf = (parent?: Edit<'parent'>): ClassScope[] =>
          problems.attempt(parent?.place, () => this.#basesOf(controller, parent?.value)) ?? [];
        const parents = editsOf(fork.flat(), 'parent');
        // A class's parent replaces one that a header or route.ini names, but the replaced parent's
        // middleware still runs.
        const guards = parents
          .slice(0, -1)
          .flatMap(basesOf)
          .flatMap(({ scope }) => scope.middleware ?? []);
        return basesOf(parents.at(-1)).map((outer) => {
          const base = group === undefined ? outer : this.#joined(outer, group, parents.at(-1));
          const scope =
            guards.length > 0
              ? { ...base.scope, middleware: [...guards, ...(base.scope.middleware ?? [])] }
              : base.scope;
          return this.#lay({ ...base, scope }, fork, controller);
        });
      });
      this.#working.pop();
      return scopes;
    });
  }

  /**
   * Adds a route's own group to its controller's. In slim-routes it takes their place, so two such
   * groups often have one prefix, which is not repeated. The guards of both run.
   */
  #joined(outer: ClassScope, group: string, parent: Edit<'parent'> | undefined): ClassScope {
    const joined = withGroup(outer, group, [], this.context);
    const added = joined.chain.slice(outer.chain.length);
    if (outer.groups.length === 0 || added.length === 0) return joined;
    const pathOf = (chain: ClassScope['chain']): string =>
      chain.map(({ value }) => `/${value.replace(/^\/+|\/+$/g, '')}`).join('');
    if (pathOf(outer.chain).endsWith(pathOf(added))) return { ...joined, chain: outer.chain };
    const { groups } = withGroup(TOP, group, [], this.context);
    if (parent && outer.groups.includes(parent.value) && !groups.includes(parent.value)) {
      this.context.problems.note(
        'nested-groups',
        parent.place,
        `A route's group "${group}" is added to "${parent.value}", which gives ${pathOf(joined.chain)}.`,
        `To replace "${parent.value}", as slim-routes does, move the route to a class of its own.`,
      );
    }
    return joined;
  }

  #lay(base: ClassScope, fork: Edit[][], { outer }: DraftedController): ClassScope {
    // A route.ini or header above both a controller and its parent counts once.
    const taken = new Set(
      [...base.chain, ...(base.scope.namePrefix ?? [])].map(({ place }) => formatPlace(place)),
    );
    const isFresh = ({ field, place }: Edit): boolean =>
      (field !== 'prefix' && field !== 'namePrefix') || !taken.has(formatPlace(place));
    let { scope } = base;
    for (const edits of fork)
      scope = overlay(scope, taken.size > 0 ? edits.filter(isFresh) : edits, this.context.problems);

    const fallback = scope.defaultPrefix?.at(-1);
    const fromFolder = ({ place }: Edit): boolean =>
      outer.some((set) => set.file === place.file && isFolderLayer(set));
    if (fallback && (scope.prefix ?? []).every(fromFolder)) {
      scope = { ...scope, prefix: [...(scope.prefix ?? []), { ...fallback, field: 'prefix' }] };
    }
    return { ...base, scope };
  }

  #basesOf(controller: DraftedController, parent: string | undefined): ClassScope[] {
    const { settings, sources } = this.context;
    const { groups } = settings;
    const names = [...groups]
      .flatMap(([name, { folder }]) => {
        const depth =
          folder === undefined ? undefined : sources.depthOf(controller.controller.file, folder);
        return depth === undefined ? [] : { name, depth };
      })
      .sort((a, b) => a.depth - b.depth)
      .map(({ name }) => name);
    let bases = [TOP];
    if (parent !== undefined && groups.has(parent)) names.push(parent);
    else if (parent !== undefined) bases = this.#under(parent, controller.controller.file);
    return bases.map((base) =>
      names.reduce((sofar, name) => withGroup(sofar, name, [], this.context), base),
    );
  }

  /**
   * What is inherited by nesting under the controller `name`. Of several with that name, the one in
   * `file` is taken.
   */
  #under(name: string, file?: string): ClassScope[] {
    const { settings, sources } = this.context;
    const all = this.controllersNamed(name);
    const near = all.filter(({ controller }) => controller.file === file);
    const [parent, twin] = near.length > 0 ? near : all;
    if (!parent) {
      const hint = suggest(
        name,
        [
          ...settings.groups.keys(),
          ...sources.controllers.flatMap((other) => exportNames(sources, other)),
        ],
        'Name a group in the config, or an exported controller under --path.',
      );
      throw new InputError('unknown-parent', `There is no group or controller "${name}".`, hint);
    }
    if (twin) {
      throw new InputError(
        'unknown-parent',
        `"${name}" could be the controller in ${parent.controller.file} or in ${twin.controller.file}.`,
        'Rename one, or nest under a group in the config.',
      );
    }
    if (this.#working.includes(parent)) {
      throw cycle(
        [...this.#working.slice(this.#working.indexOf(parent)), parent].map(
          ({ controller }) => controller.name,
        ),
      );
    }
    return this.of(parent).map(({ scope, chain, groups }) => {
      const inherited: Scope = Object.fromEntries(NESTED.map((field) => [field, scope[field]]));
      // only= and except= name the parent's own handlers, and never those of a nested controller.
      const middleware = scope.middleware
        ?.filter(({ only, except, mode }) => !only && (!except || mode === 'add'))
        .map((edit) => ({ owner: parent, ...edit, except: undefined }));
      const when = scope.when?.map((edit) => ({ owner: parent, ...edit }));
      return {
        scope: { ...inherited, middleware, when },
        chain: [...chain, ...(scope.prefix ?? [])],
        groups,
      };
    });
  }
}

/** What a controller's routes inherit. With `group`, they are in that config group as well. */
export type ScopesOf = (group?: string) => ClassScope[];

function withGroup(outer: ClassScope, name: string, below: string[], context: Context): ClassScope {
  const { settings, problems } = context;
  if (outer.groups.includes(name)) return outer;
  if (below.includes(name)) throw cycle([...below, name]);
  const group = settings.groups.get(name)!;
  if (group.parent !== undefined && !settings.groups.has(group.parent)) {
    throw new InputError(
      'unknown-parent',
      `The group "${name}" has the unknown parent "${group.parent}".`,
      suggest(group.parent, settings.groups.keys()),
    );
  }
  const base =
    group.parent === undefined ? outer : withGroup(outer, group.parent, [...below, name], context);
  const place = (): Place => settings.placeInConfig('groups', name);
  const edits: Edit[] = [
    ...configEdits('middleware', group.middleware, place),
    ...configEdits('namePrefix', group.name, place),
    ...configEdits('domain', group.domain, place),
  ];
  return {
    scope: overlay(base.scope, edits, problems),
    chain: [...base.chain, ...configEdits('prefix', group.prefix, place)],
    groups: [...base.groups, name],
  };
}

/** Reports a config group's unknown parent or cycle, whether or not a controller uses it. */
export function checkGroups(context: Context): void {
  const { settings, problems } = context;
  for (const name of settings.groups.keys())
    problems.attempt(settings.placeInConfig('groups', name), () =>
      withGroup(TOP, name, [], context),
    );
}

export function configEdits<F extends 'middleware' | 'namePrefix' | 'domain' | 'prefix'>(
  field: F,
  values: string | string[] | undefined,
  placeOf: () => Place,
): Edit<F>[] {
  const all = typeof values === 'string' ? [values] : (values ?? []);
  if (all.length === 0) return [];
  const place = placeOf();
  return all.map((value) => ({ field, mode: 'add', value, place }));
}

function cycle(names: string[]): InputError {
  return cycleError('groups', names, 'Remove one "parent".');
}
