import { InputError } from '../../base/errors.js';
import { CONSTRAINTS, isConstraint, type ConstraintName } from '../../model/types/constraints.js';
import { UNCHECKED_FORMATS } from '../../model/types/formats.js';
import type {
  Field,
  JsonValue,
  Notes,
  TagIssue,
  TypeGraph,
  TypeNode,
} from '../../model/types/graph.js';
import { patternOf } from '../../model/types/pattern.js';
import { addImplied, misfitOf } from './constraint-fit.js';
import { defaultFor, holds } from './default-value.js';
import {
  addNotes,
  firstWord,
  splitComment,
  VALUE_READERS,
  type CommentTag,
} from './field-comment.js';
import { issueOfTag, synonymOf } from './foreign-tags.js';

/** Is called for each tag that is not applied. `at` is its offset in the comment. */
export type OnIssue = (at: number, issue: Omit<TagIssue, 'place'>) => void;

/** A field, a named type, or a bare node. */
type Holder = Notes & { name: string; type: TypeNode };

/** A constraint that has been put on a node, and the tag that it came from. */
interface Applied {
  node: TypeNode;
  name: ConstraintName;
  tag: CommentTag;
}

interface Pending {
  holder: Holder;
  node: TypeNode;
  applied: Applied[];
  defaultTag: CommentTag | undefined;
  onIssue: OnIssue;
}

/** Applies doc comments to fields and named types. Whether a tag fits shows only once all types are read. */
export class Annotations {
  #pending: Pending[] = [];
  #proposed: [Field, JsonValue][] = [];

  /**
   * Applies one comment. The constraints are written onto `holder.type`, so no other holder may
   * share that node.
   */
  add(holder: Holder, comment: string, onIssue: OnIssue): void {
    const { prose, tags } = splitComment(comment);
    addNotes(holder, prose, tags);
    if (tags.length === 0) return;
    const applied = tags.flatMap((tag) => apply(tag, holder, onIssue) ?? []);
    const defaultTag = tags.findLast(({ name }) => name === 'default');
    this.#pending.push({ holder, node: holder.type, applied, defaultTag, onIssue });
  }

  /** Makes an initializer a field's default, unless it has a `@default`, or the value fails its constraints. */
  proposeDefault(holder: Field, value: JsonValue): void {
    this.#proposed.push([holder, value]);
  }

  /**
   * Call it once all types are read. It drops constraints that do not fit, such as `@minLength` on
   * a number, and reads the defaults.
   */
  settle(graph: Pick<TypeGraph, 'get'>): void {
    const pending = this.#pending;
    this.#pending = [];
    for (const each of pending) dropMisfits(each, graph);
    for (const { holder, node, defaultTag: tag, onIssue } of pending) {
      if (!tag) continue;
      const value = defaultFor(tag.text, node, graph);
      if (value !== undefined) holder.default = value;
      else {
        onIssue(tag.at, {
          message: `The default ${tag.text.split('\n')[0]} does not fit the type of "${holder.name}".`,
          hint: 'Write a value that a request could send, as JSON. For mere documentation use @defaultValue.',
        });
      }
    }
    for (const [field, value] of this.#proposed.splice(0)) {
      if (field.default === undefined && holds(field.type, value, graph))
        Object.assign(field, { default: value, isInitialized: true });
    }
  }
}

function apply(tag: CommentTag, holder: Holder, onIssue: OnIssue): Applied | undefined {
  const synonym = synonymOf(tag.name);
  const { name, text } = synonym ?? tag;
  const note = (message: string, hint: string): undefined =>
    void onIssue(tag.at, { severity: 'note', message, hint });
  if (!isConstraint(name)) {
    const issue = issueOfTag(name, 'id' in holder ? undefined : holder.name);
    return issue && void onIssue(tag.at, issue);
  }
  if (name === 'format' && UNCHECKED_FORMATS.includes(firstWord(tag)))
    return note(
      `@format ${firstWord(tag)} is not checked.`,
      'Use a @pattern, or a @validate schema.',
    );

  let node = holder.type;
  // For tsoa, `@isInt` on a list is about its items.
  while (synonym && node.kind === 'array') node = node.item;
  try {
    const value = VALUE_READERS[CONSTRAINTS[name].takes]({ ...tag, text });
    if (value === undefined) return undefined;
    node.constraints = { ...node.constraints, [name]: value };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return void onIssue(tag.at, { message: error.message, hint: error.hint });
  }
  if (name === 'pattern' && !patternOf(node.constraints.pattern!).unicode) {
    note(
      `The @pattern of "${holder.name}" is not valid with the u flag, so validators of JSON Schema refuse it.`,
      'Remove escapes that JavaScript lacks. It reads \\A as "A", and \\z as "z".',
    );
  }
  return { node, name, tag };
}

function dropMisfits({ holder, applied, onIssue }: Pending, graph: Pick<TypeGraph, 'get'>): void {
  for (const { node, name, tag } of applied) {
    const { constraints } = node;
    if (constraints?.[name] === undefined) continue;
    const misfit = misfitOf(node, { name, tag: tag.name, holder: holder.name }, graph);
    if (!misfit) {
      if (name === 'format') addImplied(node, graph);
      continue;
    }
    // tsoa ignores its own tags where they do not fit, so ported models may have such tags.
    onIssue(tag.at, tag.name === name ? misfit : { ...misfit, severity: 'note' });
    delete constraints[name];
    if (Object.keys(constraints).length === 0) delete node.constraints;
  }
}
