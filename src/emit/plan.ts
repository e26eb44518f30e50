import { groupBy, lazily, unique } from '../base/collections.js';
import type { Shelf } from '../cache/shelf.js';
import { contractsOf } from '../model/listing.js';
import { HTTP_METHODS } from '../model/methods.js';
import { Problems, type Collected, type Place } from '../model/problem.js';
import type { Call } from '../model/route.js';
import type { Island, OpenIsland, RouteTable } from '../model/table.js';
import { digest } from '../text/hash.js';
import type { Dialect } from './code/dialect.js';
import { describedIn, type Described } from './files/about-file.js';
import { namedRoutesOf, type NamedRoute } from './files/urls-file.js';
import { checkRoute } from './refusals.js';
import { floorsOf, joinFloors, layoutOf, type Floor, type Layout } from './routes/island-layout.js';
import type { Position, Stretch } from './routes/layout.js';
import { factoriesIn, type FactoryUse } from './routes/shared-factories.js';
import { codeEditionOf, typeUsesOf } from './shapes/type-uses.js';
import type { Target } from './targets/target.js';

/*
 * A plan is all that the output as a whole needs to know of an island, as plain data. It is kept between
 * runs, so an island is opened only where a file with its routes has to be written.
 */

/** A stretch, without its routes. */
export interface StretchPlan extends Position {
  /** Text that is the same for as long as the code of its routes is, apart from what is listed below. */
  edition: string;
  /** That of its first route. */
  place: Place;
  /** These three get their names or numbers from the whole table. */
  described: Described[];
  factories: FactoryUse[];
  types: string[];
}

export interface Plan {
  stretches: StretchPlan[];
  floors: Floor[];
  named: NamedRoute[];
  ranges: Call['range'][];
  rareMethods: string[];
  /** Text that is the same for as long as the types that it validates are. Empty where there are none. */
  typesEdition: string;
  problems: Collected | undefined;
}

export interface PlannedIsland {
  island: Island;
  plan: Plan;
  /** It opens the island. */
  layout(): Layout;
}

/** Hosted islands are planned first, since their host's layout follows theirs. */
export function planIslands(
  table: RouteTable,
  target: Target,
  dialect: Dialect,
  shelf: Shelf<Plan>,
): PlannedIsland[] {
  const planned = (island: Island, floors: Floor[] = []): PlannedIsland => {
    const layout = lazily(() => layoutOf(island.open(), target, floors));
    const inputs = floors.length > 0 ? island.edition + JSON.stringify(floors) : island.edition;
    const plan = shelf.get(inputs, () => planOf(island.open(), layout(), table, target, dialect));
    return { island, plan, layout };
  };
  const byHost = groupBy(table.islands, ({ host }) => host);
  return (byHost.get(undefined) ?? []).flatMap((island) => {
    const hosted = byHost.get(island)?.map((each) => planned(each));
    if (!hosted) return planned(island);
    return [planned(island, joinFloors(hosted.flatMap(({ plan }) => plan.floors))), ...hosted];
  });
}

/** A route is known by its file's edition and its place in that. */
function editionOf({ source, blocks }: Stretch, layout: Layout, table: RouteTable): string {
  const parts: unknown[] = [table.editions.get(source)];
  for (const { prefix, forms } of blocks) {
    parts.push([prefix.length]);
    for (const form of forms) {
      const { route, segments } = form;
      parts.push(route.serial);
      if (segments !== route.segments) parts.push(segments);
      if (route.hasImpliedName) parts.push({ name: route.name });
      for (const contract of contractsOf(route)) parts.push(codeEditionOf(contract));
      if (layout.outOfOrder.has(form)) parts.push('ordered');
    }
  }
  return digest(JSON.stringify(parts));
}

function planOf(
  island: OpenIsland,
  layout: Layout,
  table: RouteTable,
  target: Target,
  dialect: Dialect,
): Plan {
  const { routes, forms, guests } = island;
  const problems = new Problems();
  const ranges: Plan['ranges'] = [];
  const rareMethods: string[] = [];
  target.check?.(forms.concat(guests), problems);
  for (const route of routes) {
    checkRoute(route, target, dialect, problems);
    if (!ranges.includes(route.call?.range)) ranges.push(route.call?.range);
    for (const method of route.methods)
      if (!HTTP_METHODS.includes(method)) rareMethods.push(method);
  }
  let typesEdition = '';
  const stretches = layout.stretches.map((stretch): StretchPlan => {
    const { pass, file, round, source, blocks } = stretch;
    const own = blocks.length === 1 ? blocks[0]!.forms : blocks.flatMap((block) => block.forms);
    const types = typeUsesOf(own);
    typesEdition += types.edition;
    return {
      pass,
      file,
      round,
      source,
      edition: editionOf(stretch, layout, table),
      place: own[0]!.route.place,
      described: describedIn(own, table.readsCurrentRoute),
      factories: factoriesIn(own, target),
      types: types.ids,
    };
  });
  return {
    stretches,
    floors: floorsOf(island, layout),
    named: namedRoutesOf(routes),
    ranges,
    rareMethods: unique(rareMethods),
    typesEdition,
    problems: problems.collected(),
  };
}
