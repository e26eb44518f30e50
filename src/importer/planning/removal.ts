import type { Node } from 'oxc-parser';
import { groupBy, unique } from '../../base/collections.js';
import { unwrap } from '../../scanner/parsing/ast/expressions.js';
import type { SourceNode } from '../code/source-file.js';
import { isGuard } from '../proof/compare.js';
import { placementsIn } from '../proof/placements.js';
import type { ExpressLayer, Router } from '../reading/model.js';
import { behaviourOf } from '../traits/behaviour.js';
import type { Chain } from './chains.js';
import { middlewareText, nameOf, placeText, Refusal, type OldApp } from './old-app.js';

/** What leaves the old routers. */
export interface Removal {
  layers: Set<ExpressLayer>;
  /** The calls, arguments and items of lists that are cut out for that. */
  cuts: (SourceNode & { isCall: boolean })[];
  /** The routers that have nothing left. */
  emptied: Set<Router>;
}

/** The code whose removal takes away these layers and no others, for as many of them as have any. */
function cutsFor(
  all: readonly ExpressLayer[],
  goes: ReadonlySet<ExpressLayer>,
  old: OldApp,
): Map<ExpressLayer, Removal['cuts'][0]> {
  const cuts = new Map<ExpressLayer, Removal['cuts'][0]>();
  const tryGroups = (
    keyOf: (layer: ExpressLayer) => SourceNode | undefined,
    isCall: boolean,
  ): void => {
    for (const [node, group] of groupBy(all, (layer) => keyOf(layer)?.node)) {
      if (!node || !group.every((layer) => goes.has(layer))) continue;
      for (const layer of group)
        if (!cuts.has(layer)) cuts.set(layer, { ...keyOf(layer)!, isCall });
    }
  };
  tryGroups((layer) => layer, true);
  tryGroups(
    ({ iteration }) => (iteration && isOnlyLoopedOver(iteration, old) ? iteration : undefined),
    false,
  );
  tryGroups(({ kind, source, node, items }) => {
    const args = (node as { arguments?: Node[] }).arguments ?? [];
    const own = kind === 'use' ? args.find((arg) => unwrap(arg) === items[0]!.node) : undefined;
    return own && { source, node: own };
  }, false);
  return cuts;
}

/** Whether something is an item of a list that nothing but its loop reads. */
function isOnlyLoopedOver({ source, node }: SourceNode, old: OldApp): boolean {
  const list = source.parentOf(node);
  const holder = list && source.parentOf(list);
  if (list?.type !== 'ArrayExpression' || !holder) return false;
  if (holder.type !== 'VariableDeclarator')
    return /^(?:MemberExpression|ForOfStatement)$/.test(holder.type);
  const binding = source.bindings.get(holder.id);
  const isExported = source.topOf(holder).type.startsWith('Export');
  return (
    !isExported &&
    binding?.references.length === 1 &&
    old.findings.evaluated.has(binding.references[0]!)
  );
}

/** A guard stays if it may answer for itself, or if it covers the whole app. */
function mayGo(guard: ExpressLayer, { trusted }: OldApp): boolean {
  const isAppWide = guard.router.isApp && guard.paths.includes('/') && guard.kind === 'use';
  const traits = guard.functions.map(behaviourOf);
  return (
    !isAppWide &&
    traits.every(
      (it) =>
        (it.onlyGuards || trusted.has(guard)) && !it.answersPreflight && it.handlesErrors === 'no',
    )
  );
}

/** Refuses the routes of a router that would stay for nothing but its middleware. */
function refuseHollowRouters(chains: readonly Chain[], goes: Set<ExpressLayer>): void {
  const tagged = new Set(chains.flatMap(({ middleware }) => middleware.map(({ guard }) => guard)));
  const sizeOf = ({ mounted }: ExpressLayer): number => placementsIn(mounted!).length;
  const all = unique(chains.flatMap(({ mounts }) => mounts));
  for (const mount of all.sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const rest = placementsIn(mount.mounted!)
      .map(({ layer }) => layer)
      .filter((layer) => !goes.has(layer) && !layer.mounted);
    const isHollow = rest.every(
      (it) => tagged.has(it) || (it.kind === 'use' && it.paths.includes('/')),
    );
    if (goes.has(mount) || !isHollow) continue;
    const [first] = rest;
    const traits = first?.functions.map(behaviourOf) ?? [];
    const name = traits.some((it) => !it.onlyGuards && !it.answersPreflight) && nameOf(first!);
    const advice =
      name && !/serve|static|proxy/i.test(name)
        ? `, or pass --trust ${name} if it only looks at requests`
        : '';
    throw new Refusal(
      first
        ? `Its router has to stay, since ${middlewareText(first)} also serves requests or errors that a tag would not see. Move that to the app${advice}`
        : `Its router would stay without routes, since the mount at ${placeText(mount)} cannot be cut out`,
      chains.filter(({ mounts }) => mounts.includes(mount)).map(({ layer }) => layer),
    );
  }
}

/** Decides what goes with the imported routes. A guard stays as long as anything hand-written is behind it. */
export function removalFor(chains: readonly Chain[], old: OldApp): Removal {
  const all = old.findings.routers.flatMap(({ layers }) => layers);
  const routes = new Set(chains.map(({ layer }) => layer));
  const guards = chains.flatMap(({ middleware }) => middleware.flatMap(({ guard }) => guard ?? []));
  const layers = new Set([
    ...routes,
    ...guards.filter((guard) => mayGo(guard, old)),
    ...chains.flatMap(({ mounts }) => mounts),
  ]);
  const unanswered = [...old.traces.values()].filter(
    ({ end, visits }) => !(end === 'handler' && routes.has(visits.at(-1)!.layer)),
  );
  const isEmptied = ({ layers: own }: Router): boolean =>
    own.length > 0 && own.every((it) => layers.has(it));

  for (;;) {
    const size = layers.size;
    for (const { visits } of unanswered) {
      const last = visits.findLastIndex(
        ({ layer, role }) => role !== 'error' && !layers.has(layer),
      );
      for (const { layer } of visits.slice(0, Math.max(0, last)))
        if (isGuard(layer)) layers.delete(layer);
    }
    for (const layer of layers)
      if (layer.mounted && !isEmptied(layer.mounted)) layers.delete(layer);
    const cuts = cutsFor(all, layers, old);
    const stuck = [...routes].filter((layer) => !cuts.has(layer));
    if (stuck.length > 0)
      throw new Refusal('The same call adds another route, which stays hand-written', stuck);
    for (const layer of layers) if (!cuts.has(layer)) layers.delete(layer);
    if (layers.size < size) continue;
    refuseHollowRouters(chains, layers);
    const emptied = old.findings.routers.filter((router) => !router.isApp && isEmptied(router));
    return { layers, cuts: [...cuts.values()], emptied: new Set(emptied) };
  }
}
