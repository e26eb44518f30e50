import { groupBy, remember } from '../../base/collections.js';
import { comparePlaces } from '../../model/problem.js';
import type { Controller, Form } from '../../model/route.js';
import { blocksByPrefix, type Block } from './prefixes.js';

/**
 * Where a source file's routes go. Each pass is one function in each output file, and a later round
 * stands further down in that.
 */
export interface Position {
  pass: number;
  file: string;
  round: number;
  source: string;
}

/** The routes that share a position. */
export interface Stretch extends Position {
  blocks: Block[];
}

function byName(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** The order in which to register stretches, also those of different islands. */
export function comparePositions(a: Position, b: Position): number {
  return (
    a.pass - b.pass || byName(a.file, b.file) || a.round - b.round || byName(a.source, b.source)
  );
}

/**
 * Lays an island out. Routes stay with their file and controller, and in the order in which they were
 * written. Only a route that would hide a more specific one moves: further down its file, or into a
 * later function where the other is in a later file. `floorOf` gives the last position in other islands
 * that a form has to follow.
 */
export function layOut(
  forms: readonly Form[],
  nestsRouters: boolean,
  floorOf?: (form: Form) => Position | undefined,
): Stretch[] {
  const byFile = new Map<string, Form[][]>();
  const byController = [...groupBy(forms, ({ route }) => route.controller)].sort(([a], [b]) =>
    compareControllers(a, b),
  );
  for (const [, own] of byController) {
    own.sort((a, b) => comparePlaces(a.route.place, b.route.place));
    for (const [file, some] of groupBy(own, ({ route }) => route.file))
      remember(byFile, file, () => []).push(some);
  }

  // A form's slot is the first that follows all of its `after`.
  const blocks: Block[] = [];
  const placed: Form[] = [];
  const slots = new Array<Slot>(forms.length);
  for (const file of [...byFile.keys()].sort()) {
    for (const own of byFile.get(file)!) {
      const { controller } = own[0]!.route;
      for (const block of nestsRouters
        ? blocksByPrefix(controller, own)
        : [{ controller, prefix: [], forms: own }]) {
        const slot: Slot = {
          pass: 0,
          file,
          round: 0,
          source: controller.file,
          block: blocks.push(block) - 1,
        };
        for (const form of block.forms) {
          slots[form.rank] = slot;
          placed.push(form);
        }
      }
    }
  }
  let hasMoved = false;
  const follow = ({ rank }: Form, earlier: Slot): void => {
    if (compareSlots(slots[rank]!, earlier) >= 0) return;
    slots[rank] = slotAfter(slots[rank]!, earlier);
    hasMoved = true;
  };
  for (const form of forms) {
    const floor = floorOf?.(form);
    if (floor) follow(form, { ...floor, block: 0 });
    for (const { rank } of form.after) follow(form, slots[rank]!);
  }
  if (hasMoved) placed.sort((a, b) => compareSlots(slots[a.rank]!, slots[b.rank]!));

  const stretches: Stretch[] = [];
  const emitted = new Uint8Array(forms.length);
  let previous: Slot | undefined;
  for (const form of placed) {
    const slot = slots[form.rank]!;
    if (!previous || compareSlots(slot, previous) !== 0) {
      const { controller, prefix } = blocks[slot.block]!;
      const { pass, file, round, source } = slot;
      if (!previous || comparePositions(slot, previous) !== 0)
        stretches.push({ pass, file, round, source, blocks: [] });
      stretches.at(-1)!.blocks.push({ controller, prefix, forms: [] });
    }
    emitAfterRivals(form, stretches.at(-1)!.blocks.at(-1)!.forms, emitted);
    previous = slot;
  }
  return stretches;
}

interface Slot extends Position {
  block: number;
}

function compareSlots(a: Slot, b: Slot): number {
  return a === b ? 0 : comparePositions(a, b) || a.block - b.block;
}

function compareControllers(a: Controller, b: Controller): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

function slotAfter({ file, source, block }: Slot, earlier: Slot): Slot {
  const pass = earlier.pass + Number(file < earlier.file);
  const isAbove = source === earlier.source ? block < earlier.block : source < earlier.source;
  const round = file === earlier.file ? earlier.round + Number(isAbove) : 0;
  return { pass, file, round, source, block };
}

/** Rivals in earlier slots are already out, so those that are left belong to this block. */
function emitAfterRivals(form: Form, into: Form[], emitted: Uint8Array): void {
  if (emitted[form.rank]) return;
  emitted[form.rank] = 1;
  if (form.after.length > 0) {
    const rivals = form.after.filter(({ rank }) => !emitted[rank]).sort((a, b) => a.rank - b.rank);
    for (const rival of rivals) emitAfterRivals(rival, into, emitted);
  }
  into.push(form);
}
