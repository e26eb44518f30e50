import { groupBy, remember } from '../../base/collections.js';
import { comparePlaces } from '../../model/problem.js';
import type { Controller, Form } from '../../model/route.js';
import { blocksByPrefix, type Block } from './prefixes.js';

/** One generated function, which registers some of the routes of an output file. */
export interface Routine {
  file: string;
  blocks: Block[];
}

/**
 * Where a route is registered. Each pass is one function in each output file, and a later round stands
 * further down in that function. `block` is an index into all blocks, which are in source order.
 */
interface Slot {
  pass: number;
  file: string;
  round: number;
  block: number;
}

/**
 * The functions of all route files, in the order in which to call them. Routes stay with their file and
 * controller, and in the order in which they were written. Only a route that would hide a more specific
 * one moves: further down its file, or into a later function where the other is in a later file.
 */
export function layOut(forms: readonly Form[], nestsRouters: boolean): Routine[] {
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
        const slot: Slot = { pass: 0, file, round: 0, block: blocks.push(block) - 1 };
        for (const form of block.forms) {
          slots[form.rank] = slot;
          placed.push(form);
        }
      }
    }
  }
  let hasMoved = false;
  for (const { rank, after } of forms) {
    for (const rival of after) {
      if (compareSlots(slots[rank]!, slots[rival.rank]!) >= 0) continue;
      slots[rank] = slotAfter(slots[rank]!, slots[rival.rank]!);
      hasMoved = true;
    }
  }
  if (hasMoved) placed.sort((a, b) => compareSlots(slots[a.rank]!, slots[b.rank]!));

  const routines: Routine[] = [];
  const emitted = new Uint8Array(forms.length);
  let previous: Slot | undefined;
  for (const form of placed) {
    const slot = slots[form.rank]!;
    if (!previous || compareSlots(slot, previous) !== 0) {
      const { controller, prefix } = blocks[slot.block]!;
      if (slot.pass !== previous?.pass || slot.file !== previous.file)
        routines.push({ file: slot.file, blocks: [] });
      routines.at(-1)!.blocks.push({ controller, prefix, forms: [] });
    }
    emitAfterRivals(form, routines.at(-1)!.blocks.at(-1)!.forms, emitted);
    previous = slot;
  }
  return routines;
}

function compareSlots(a: Slot, b: Slot): number {
  if (a === b) return 0;
  const byFile = a.file === b.file ? 0 : a.file < b.file ? -1 : 1;
  return a.pass - b.pass || byFile || a.round - b.round || a.block - b.block;
}

function compareControllers(a: Controller, b: Controller): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

function slotAfter({ file, block }: Slot, earlier: Slot): Slot {
  const pass = earlier.pass + Number(file < earlier.file);
  const round = file === earlier.file ? earlier.round + Number(block < earlier.block) : 0;
  return { pass, file, round, block };
}

/** Adds a form to a block, after those in its `after` that no earlier block has taken. */
function emitAfterRivals(form: Form, into: Form[], emitted: Uint8Array): void {
  if (emitted[form.rank]) return;
  emitted[form.rank] = 1;
  if (form.after.length > 0) {
    const rivals = form.after.filter(({ rank }) => !emitted[rank]).sort((a, b) => a.rank - b.rank);
    for (const rival of rivals) emitAfterRivals(rival, into, emitted);
  }
  into.push(form);
}
