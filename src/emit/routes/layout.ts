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

/** The order in which to register stretches, also those of different islands. */
export function comparePositions(a: Position, b: Position): number {
  const byName = (x: string, y: string): number => (x === y ? 0 : x < y ? -1 : 1);
  return (
    a.pass - b.pass || byName(a.file, b.file) || a.round - b.round || byName(a.source, b.source)
  );
}

/**
 * Lays an island out. Routes stay with their file and controller, and in the order in which they were
 * written. Only a route that would hide a more specific one moves: further down its file, or into a
 * later function where the other is in a later file.
 */
export function layOut(forms: readonly Form[], nestsRouters: boolean): Stretch[] {
  const byFile = new Map<string, Form[][]>();
  const byController = [...groupBy(forms, ({ route }) => route.controller)].sort(([a], [b]) =>
    compareControllers(a, b),
  );
  for (const [, own] of byController) {
    own.sort((a, b) => comparePlaces(a.route.place, b.route.place));
    for (const [file, some] of groupBy(own, ({ route }) => route.file))
      remember(byFile, file, () => []).push(some);
  }

  // A form's slot is (pass, file, round, block). It is the first that follows all of its `after`.
  const blocks: Block[] = [];
  const placed: Form[] = [];
  const slots = new Array<Slot>(forms.length);
  [...byFile.keys()].sort().forEach((name, file) => {
    for (const own of byFile.get(name)!) {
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
  });
  let hasMoved = false;
  for (const { rank, after } of forms) {
    for (const earlier of after) {
      if (compareSlots(slots[rank]!, slots[earlier.rank]!) >= 0) continue;
      slots[rank] = slotAfter(slots[rank]!, slots[earlier.rank]!);
      hasMoved = true;
    }
  }
  if (hasMoved) placed.sort((a, b) => compareSlots(slots[a.rank]!, slots[b.rank]!));

  const stretches: Stretch[] = [];
  const emitted = new Uint8Array(forms.length);
  let previous: Slot | undefined;
  for (const form of placed) {
    const slot = slots[form.rank]!;
    if (!previous || compareSlots(slot, previous) !== 0) {
      const { controller, prefix } = blocks[slot.block]!;
      const { pass, round } = slot;
      const next = { pass, file: form.route.file, round, source: controller.file, blocks: [] };
      if (!previous || comparePositions(next, stretches.at(-1)!) !== 0) stretches.push(next);
      stretches.at(-1)!.blocks.push({ controller, prefix, forms: [] });
    }
    emitAfterRivals(form, stretches.at(-1)!.blocks.at(-1)!.forms, emitted);
    previous = slot;
  }
  return stretches;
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

function slotAfter({ file, block }: Slot, earlier: Slot): Slot {
  const pass = earlier.pass + Number(file < earlier.file);
  const round = file === earlier.file ? earlier.round + Number(block < earlier.block) : 0;
  return { pass, file, round, block };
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
