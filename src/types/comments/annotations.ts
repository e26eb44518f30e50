import { InputError } from '../../base/errors.js';
import { CONSTRAINT_NAMES, CONSTRAINTS, isConstraint } from '../../model/types/constraints.js';
import type { Notes, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { alternativesOf } from '../../model/types/walk.js';
import { defaultFor } from './default-value.js';
import {
  addNotes,
  insteadOf,
  splitComment,
  VALUE_READERS,
  type CommentTag,
} from './field-comment.js';

/** Is called for each tag that is not applied. `at` is its offset in the comment. */
export type OnIssue = (at: number, message: string, hint: string) => void;

/** A field, a named type, or a bare node. */
type Holder = Notes & { name: string; type: TypeNode };

/** The usual pair of bounds for a kind of value, such as "@minItems and @maxItems" for an array. */
function boundsOf(kind: string): string | undefined {
  const upper = CONSTRAINT_NAMES.find(
    (name) => CONSTRAINTS[name].appliesTo === kind && CONSTRAINTS[name].lowerBound,
  );
  return upper && `@${CONSTRAINTS[upper].lowerBound} and @${upper}`;
}

function kindOf(node: TypeNode): string {
  if (node.kind === 'literal') return node.bigint ? 'number' : typeof node.value;
  return node.kind === 'bigint' ? 'number' : node.kind === 'tuple' ? 'array' : node.kind;
}

interface Pending {
  holder: Holder;
  node: TypeNode;
  tags: CommentTag[];
  onIssue: OnIssue;
}

/** Applies doc comments to fields and named types. Whether a tag fits shows only once all types are read. */
export class Annotations {
  #pending: Pending[] = [];

  /**
   * Applies one comment. The constraints are written onto `holder.type`, so no other holder may
   * share that node.
   */
  add(holder: Holder, comment: string, onIssue: OnIssue): void {
    const { prose, tags } = splitComment(comment);
    addNotes(holder, prose, tags);
    if (tags.length === 0) return;
    const node = holder.type;
    for (const tag of tags) {
      const { name, at } = tag;
      if (!isConstraint(name)) {
        const hint = insteadOf(name);
        if (hint) onIssue(at, `@${name} is no constraint, so it is not checked.`, hint);
        continue;
      }
      try {
        const value = VALUE_READERS[CONSTRAINTS[name].takes](tag);
        if (value !== undefined) node.constraints = { ...node.constraints, [name]: value };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onIssue(at, error.message, error.hint);
      }
    }
    this.#pending.push({ holder, node, tags, onIssue });
  }

  /**
   * Call it once all types are read. It drops constraints that do not fit, such as `@minLength` on
   * a number, and reads the defaults.
   */
  settle(graph: Pick<TypeGraph, 'get'>): void {
    const pending = this.#pending;
    this.#pending = [];
    for (const each of pending) if (each.node.constraints) checkFit(each, graph);
    for (const { holder, node, tags, onIssue } of pending) {
      const tag = tags.findLast(({ name }) => name === 'default');
      if (!tag) continue;
      const value = defaultFor(tag.text, node, graph);
      if (value !== undefined) holder.default = value;
      else {
        onIssue(
          tag.at,
          `The default ${tag.text.split('\n')[0]} does not fit the type of "${holder.name}".`,
          'Write a value that a request could send, as JSON. For mere documentation use @defaultValue.',
        );
      }
    }
  }
}

function checkFit({ holder, node, tags, onIssue }: Pending, graph: Pick<TypeGraph, 'get'>): void {
  const constraints = node.constraints!;
  const alternatives = alternativesOf(node, graph);
  const kinds = new Set(alternatives.map(kindOf));
  // A type that cannot be read has an error of its own.
  if (kinds.has('opaque')) return;
  const itemKinds = alternatives.flatMap((each) =>
    each.kind === 'array' ? alternativesOf(each.item, graph).map(kindOf) : [],
  );
  for (const { name, at } of tags) {
    if (!isConstraint(name) || constraints[name] === undefined) continue;
    const { appliesTo: wanted, lowerBound: least } = CONSTRAINTS[name];
    const isDateFormat = name === 'format' && constraints.format!.startsWith('date');
    if (!kinds.has(wanted) && !(isDateFormat && kinds.has('date'))) {
      const bounds = /min|max/i.test(name) && [...kinds].map(boundsOf).find(Boolean);
      onIssue(
        at,
        `@${name} is for ${wanted === 'array' ? 'an' : 'a'} ${wanted}, which "${holder.name}" is not.`,
        itemKinds.includes(wanted)
          ? 'To constrain its items, put the tag on a type alias and make an array of that.'
          : bounds
            ? `Its bounds are ${bounds}.`
            : 'Remove the tag, or change the type.',
      );
    } else if (least && (constraints[least] as number) > (constraints[name] as number)) {
      onIssue(at, `No value of "${holder.name}" fits both @${least} and @${name}.`, 'Swap them.');
    } else continue;
    delete constraints[name];
  }
  if (Object.keys(constraints).length === 0) delete node.constraints;
}
