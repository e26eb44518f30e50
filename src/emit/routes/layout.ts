import { groupBy } from '../../base/collections.js';
import { comparePlaces } from '../../model/problem.js';
import type { Controller, Form } from '../../model/route.js';
import { blocksByPrefix, type Block } from './prefixes.js';

/** One function of a route file. */
export interface Routine {
  file: string;
  blocks: Block[];
}

/**
 * Lays the table out as functions, in the order in which to call them. Routes stay with their file
 * and controller, and in the order in which they were written. Only a route that would hide a more
 * specific one moves: further down its file, or into a later function where the other is in a later file.
 */
export function layOut(forms: readonly Form[], nestsRouters: boolean): Routine[] {
  const written = forms.toSorted((a, b) =>
    a.route.controller === b.route.controller
      ? comparePlaces(a.route.place, b.route.place)
      : compareControllers(a.route.controller, b.route.controller),
  );
  const byFile = groupBy(written, ({ route }) => route.file);
  const files = [...byFile.keys()].sort();
  const blocks = files.flatMap((file) =>
    [...groupBy(byFile.get(file)!, ({ route }) => route.controller)].flatMap(
      ([controller, own]): Block[] =>
        nestsRouters ? blocksByPrefix(controller, own) : [{ controller, prefix: [], forms: own }],
    ),
  );

  // A form's slot is (pass, file, round, block). It is the first that follows all of its `after`.
  const slots = new Array<Slot>(forms.length);
  const fileIndex = new Map(files.map((file, index) => [file, index]));
  blocks.forEach((block, index) => {
    for (const { rank, route } of block.forms)
      slots[rank] = { pass: 0, file: fileIndex.get(route.file)!, round: 0, block: index };
  });
  for (const { rank, after } of forms)
    for (const earlier of after) moveAfter(slots[rank]!, slots[earlier.rank]!);

  const routines: Routine[] = [];
  const placed = blocks
    .flatMap((block) => block.forms)
    .sort((a, b) => compareSlots(slots[a.rank]!, slots[b.rank]!));
  const emitted = new Uint8Array(forms.length);
  let previous: Slot | undefined;
  for (const form of placed) {
    const slot = slots[form.rank]!;
    if (slot.pass !== previous?.pass || slot.file !== previous.file)
      routines.push({ file: form.route.file, blocks: [] });
    const routine = routines.at(-1)!;
    if (!previous || compareSlots(slot, previous) !== 0)
      routine.blocks.push({ ...blocks[slot.block]!, forms: [] });
    emitAfterRivals(form, routine.blocks.at(-1)!.forms, emitted);
    previous = slot;
  }
  return routines;
}

interface Slot {
  pass: number;
  file: number;
  round: number;
  block: number;
}

function compareSlots(a: Slot, b: Slot): number {
  return a.pass - b.pass || a.file - b.file || a.round - b.round || a.block - b.block;
}

function compareControllers(a: Controller, b: Controller): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

function moveAfter(slot: Slot, earlier: Slot): void {
  if (compareSlots(slot, earlier) >= 0) return;
  slot.pass = earlier.pass + Number(slot.file < earlier.file);
  slot.round = slot.file === earlier.file ? earlier.round + Number(slot.block < earlier.block) : 0;
}

/** Rivals in earlier slots are already out, so those that are left belong to this block. */
function emitAfterRivals(form: Form, into: Form[], emitted: Uint8Array): void {
  if (emitted[form.rank]) return;
  emitted[form.rank] = 1;
  for (const rival of form.after
    .filter(({ rank }) => !emitted[rank])
    .sort((a, b) => a.rank - b.rank))
    emitAfterRivals(rival, into, emitted);
  into.push(form);
}
