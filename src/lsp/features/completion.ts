import {
  CompletionItemKind,
  type CompletionItem,
  type CompletionList,
} from 'vscode-languageserver';
import { groupBy } from '../../base/collections.js';
import { CONSTRAINTS } from '../../model/types/constraints.js';
import { FORMAT_NAMES } from '../../model/types/formats.js';
import { namesOf, TagRegistry } from '../../tags/registry.js';
import type { TagUse } from '../../tags/syntax/reading.js';
import type { FileText } from '../file-text.js';
import type { ProjectView } from '../project-view.js';
import { isClassLevel, isShorthand, kindOf, offsetIn, read, wordsOf } from '../written-tags.js';
import { helpOf } from './hover.js';
import { items, suggestions } from './suggestions.js';
import type { TypedComment } from './typed-comment.js';

export const TRIGGER_CHARACTERS = ['@', ' ', ',', '(', '[', '{', '=', '.', "'", '"'];

const { EnumMember, Keyword, Property } = CompletionItemKind;

/** The comment as it would be with more text at the cursor, so that the tags' own grammar says what stands there. */
function continued(comment: TypedComment, cut: number, text: string): TypedComment {
  const { doc } = comment;
  return { ...comment, doc: { ...doc, text: doc.text.slice(0, doc.text.length - cut) + text } };
}

function constraints(before: string): CompletionItem[] {
  if (/(?:^|\s)@format +$/.test(before)) return items(FORMAT_NAMES, EnumMember);
  if (!/(?:^|\s)@$/.test(before)) return [];
  const all = { ...CONSTRAINTS, default: { description: 'The value where a request has none.' } };
  return Object.entries(all).map(([label, { description }]) => ({
    label,
    kind: Keyword,
    documentation: description,
  }));
}

function tagNames(comment: TypedComment, typed: string, registry: TagRegistry): CompletionItem[] {
  const { doc, owner } = comment;
  const probe = continued(comment, typed.length, 'middleware(x)');
  const last = read(probe, registry).uses.at(-1);
  // In prose or in an example, it would be no tag.
  if (!last || offsetIn(doc, last.place) < doc.text.length - typed.length - 1) return [];
  const isKnown = owner !== undefined || doc.style === 'ini';
  const unfit = isKnown && (isClassLevel(comment) ? 'function' : 'class');
  return [...registry]
    .filter(({ scope }) => scope !== unfit)
    .flatMap((tag) =>
      namesOf(tag).map((label) => ({
        label,
        kind: Keyword,
        detail: tag.help?.example,
        documentation: { kind: 'markdown', value: helpOf(tag) },
      })),
    );
}

/** The tag that the cursor is in or after. A bare `@method` is another tool's until it has a method. */
function lastTag(comment: TypedComment, registry: TagRegistry): TagUse | undefined {
  const { uses, others } = read(comment, registry);
  const [use, other] = [uses.at(-1), others.at(-1)];
  if (!other || (use && offsetIn(comment.doc, use.place) > offsetIn(comment.doc, other.place)))
    return use;
  const tag = registry.get(other.name);
  return tag?.help?.values === 'method' ? { ...other, tag } : undefined;
}

function inArguments(
  comment: TypedComment,
  typed: string,
  view: ProjectView,
  wasAsked: boolean,
): CompletionItem[] {
  const probe = continued(comment, 0, 'x');
  const use = lastTag(probe, view.snapshot.settings.registry);
  if (!use) return [];
  const { tag } = use;
  const keys = items(tag.params?.map((key) => `${key}=`) ?? [], Property).map((item) => ({
    ...item,
    sortText: `~${item.label}`,
  }));
  const word = wordsOf(use, probe.doc).at(-1);
  if (!word || word.start + word.text.length !== probe.doc.text.length) {
    // After a path, a key may follow, but so may prose, which no list should pop up over.
    const isAfterValues = use.args?.prose === `${typed}x` && !/[)\]]\s*\w*$/.test(comment.doc.text);
    return isAfterValues && wasAsked ? keys : [];
  }
  const isOwn = word.role === 'value' && !word.isNested;
  const before = comment.doc.text.slice(0, word.start);
  const mayBeKey = isOwn && !/[=:]\s*$/.test(before) && /[,(]\s*$/.test(before);
  return [
    ...suggestions(view, kindOf(tag, word), typed, comment),
    ...(isShorthand(tag, word) ? suggestions(view, 'token', typed, comment) : []),
    ...(mayBeKey ? keys : []),
  ];
}

/**
 * Undefined outside tags. Without a `view`, as while the config is not loaded, only the names of built-in
 * tags and constraints complete. `wasAsked` is false where a trigger character has opened the list.
 */
export function complete(
  comment: TypedComment,
  text: FileText,
  offset: number,
  view: ProjectView | undefined,
  wasAsked: boolean,
): CompletionList | undefined {
  const { doc } = comment;
  const typed = /[\p{L}\p{N}_$.-]*$/u.exec(doc.text.slice(-200))![0];
  const before = doc.text.slice(0, doc.text.length - typed.length);
  const isName =
    before.endsWith('@') || (doc.style === 'ini' && /(?:^|(?<![,\\])\n)$/.test(before));
  const found = comment.isOnType
    ? constraints(before)
    : isName
      ? tagNames(comment, typed, view?.snapshot.settings.registry ?? new TagRegistry())
      : ((view && inArguments(comment, typed, view, wasAsked)) ?? []);
  if (found.length === 0) return undefined;
  const range = text.rangeOf({ start: offset - typed.length, end: offset });
  const distinct = Array.from(groupBy(found, ({ label }) => label).values(), ([first]) => first!);
  return {
    isIncomplete: false,
    items: distinct.map((item) => ({ ...item, textEdit: { range, newText: item.label } })),
  };
}
