import { groupBy } from '../../base/collections.js';
import type { Controller, Form } from '../../model/route.js';
import { partAt } from '../targets/native-path.js';

/** Routes of one controller that are registered together. */
export interface Block {
  controller: Controller;
  /** The parts of the path at which its router is mounted. */
  prefix: string[];
  forms: Form[];
}

/** A router of its own pays off for this many routes, and is needed past that many. */
const WORTH_A_ROUTER = 3;
const TOO_MANY_TO_WALK = 32;

/** The parts that all forms start with. */
function sharedParts(forms: readonly Form[]): string[] {
  const parts: string[] = [];
  for (let depth = 0; ; depth++) {
    const part = partAt(forms[0]!, depth);
    if (part === undefined || forms.some((form) => partAt(form, depth) !== part)) return parts;
    parts.push(part);
  }
}

/** A prefix ends in text, since a parameter at its end would rule out no request. */
export function commonPrefix(forms: readonly Form[]): string[] {
  const parts = sharedParts(forms);
  return parts.slice(0, parts.findLastIndex((part) => !part.startsWith(':')) + 1);
}

/** Splits blocks until no prefix leaves a request with many routes to walk, as far as their paths allow. */
export function splitCrowded(blocks: Block[]): Block[] {
  const keyOf = ({ prefix }: Block): string => prefix.join('/').replace(/:\w+/g, ':');
  const crowds = new Map<string, number>();
  for (const block of blocks)
    crowds.set(keyOf(block), (crowds.get(keyOf(block)) ?? 0) + block.forms.length);
  const smaller = blocks.flatMap((block) =>
    block.prefix.length === 0 || crowds.get(keyOf(block))! > TOO_MANY_TO_WALK
      ? split(block)
      : block,
  );
  return smaller.length > blocks.length ? splitCrowded(smaller) : blocks;
}

function split({ controller, prefix, forms }: Block): Block[] {
  const groups = groupsBelow(forms, prefix.length);
  const moved = new Set(groups.flat());
  const left = forms.filter((form) => !moved.has(form));
  return [...groups, left].flatMap((own) =>
    own.length > 0 ? { controller, prefix: commonPrefix(own), forms: own } : [],
  );
}

/** The sets of forms that have a prefix longer than `length`, and are worth a router. */
function groupsBelow(forms: readonly Form[], length: number): Form[][] {
  const depth = sharedParts(forms).length;
  return [...groupBy(forms, (form) => partAt(form, depth))].flatMap(([part, group]) => {
    if (part === undefined || group.length < WORTH_A_ROUTER) return [];
    return commonPrefix(group).length > length ? [group] : groupsBelow(group, length);
  });
}
