import { formatPath } from '../../model/path/segments.js';
import type { Form } from '../../model/route.js';
import type { OpenIsland } from '../../model/table.js';
import type { Target } from '../targets/target.js';
import { comparePositions, layOut, type Position, type Stretch } from './layout.js';

/** What hosted islands ask of one form of their host's fallbacks. */
export interface Floor {
  form: string;
  /** The last position that it has to follow. */
  position: Position;
  isOutOfOrder: boolean;
}

export interface Layout {
  stretches: Stretch[];
  outOfOrder: ReadonlySet<Form>;
}

function idOf({ route, segments }: Form): string {
  return `${route.controller.file} ${route.serial} ${formatPath(segments)}`;
}

/** `floors` are those that its hosted islands have given, joined. */
export function layoutOf(island: OpenIsland, target: Target, floors: readonly Floor[]): Layout {
  const { forms, guests } = island;
  const outOfOrder = target.outOfOrder?.(forms.concat(guests)) ?? new Set();
  if (floors.length === 0) return { stretches: layOut(forms, target.nestsRouters), outOfOrder };
  const byId = new Map(floors.map((floor) => [floor.form, floor]));
  const floorOf = (form: Form): Floor | undefined =>
    form.route.fallback ? byId.get(idOf(form)) : undefined;
  for (const form of forms) if (floorOf(form)?.isOutOfOrder) outOfOrder.add(form);
  const stretches = layOut(forms, target.nestsRouters, (form) => floorOf(form)?.position);
  return { stretches, outOfOrder };
}

export function floorsOf({ guests }: OpenIsland, { stretches, outOfOrder }: Layout): Floor[] {
  return guests.flatMap((guest) => {
    const rivals = new Set(guest.after);
    const last = stretches.findLast(({ blocks }) =>
      blocks.some(({ forms }) => forms.some((form) => rivals.has(form))),
    );
    if (!last) return [];
    const { pass, file, round, source } = last;
    const position = { pass, file, round, source };
    return { form: idOf(guest), position, isOutOfOrder: outOfOrder.has(guest) };
  });
}

/** One floor for each form, which asks all that the given ones do. */
export function joinFloors(all: readonly Floor[]): Floor[] {
  const joined = new Map<string, Floor>();
  for (const floor of all) {
    const other = joined.get(floor.form) ?? floor;
    const { position } = comparePositions(floor.position, other.position) > 0 ? floor : other;
    const isOutOfOrder = floor.isOutOfOrder || other.isOutOfOrder;
    joined.set(floor.form, { form: floor.form, position, isOutOfOrder });
  }
  return [...joined.values()];
}
