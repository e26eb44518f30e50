import { InputError } from '../../base/errors.js';
import type { Mode } from '../../model/layer.js';
import type { Place } from '../../model/problem.js';
import type { Doc } from '../../model/source.js';
import type { Tag, TagArgs } from '../tag.js';
import { Arguments, keyOf } from './arguments.js';
import { parseBare, parseBracketed, parseText, type RawArguments } from './grammar.js';

/** One use of a registered tag in a comment, with its arguments if they could be parsed. */
export interface TagUse {
  tag: Tag;
  /** The tag's name as it was written, which may be an alias. */
  name: string;
  place: Place;
  args?: TagArgs;
  error?: InputError;
  /**
   * The lines of prose after the tag, kept to warn of a middleware name that stands there and has
   * no effect.
   */
  trailing?: string[];
}

/**
 * Another tool's tag: one that is not registered, or whose `claims` rejects this use, as with
 * JSDoc's `@file`.
 */
export interface OtherTag {
  name: string;
  place: Place;
  call: boolean;
  /** The rest of its line. */
  text: string;
}

/** Everything that one comment or route.ini holds. */
export interface Reading {
  uses: TagUse[];
  others: OtherTag[];
  /** Registered tags that stand in prose, where they do not count. */
  mentions: Omit<TagUse, 'args'>[];
  /** The prose before the first tag. */
  intro: string;
}

const MODES: Record<string, Mode> = { '{': 'add', '[': 'remove' };

/** Reads the arguments that start with a bracket at the start of `text`. Returns their length. */
export function readBracketed(use: TagUse, text: string, doc: Doc): number | undefined {
  return attempt(use, () => {
    const raw = use.tag.syntax === 'text' ? parseText(text, true) : parseBracketed(text);
    const lineEnd = text.indexOf('\n', raw.end);
    const prose = text.slice(raw.end, lineEnd < 0 ? undefined : lineEnd);
    use.args = toArguments(
      use,
      raw,
      MODES[text[0]!] ?? 'replace',
      text.slice(1, raw.end - 1),
      prose,
      doc,
      true,
    );
    return raw.end;
  });
}

export function readBare(use: TagUse, text: string, mode: Mode, doc: Doc): void {
  attempt(use, () => {
    const { tag } = use;
    // After a path, "Group: admins" is prose that people write, so that key needs its equals sign.
    const isKey = (key: string): boolean =>
      keyOf(tag, key) !== undefined && !(tag.kind === 'route' && /^group$/i.test(key));
    const raw =
      tag.syntax === 'text'
        ? parseText(text, false)
        : parseBare(text, tag.syntax ?? 'words', isKey);
    use.args = toArguments(use, raw, mode, text.slice(0, raw.end), text.slice(raw.end), doc);
    if (use.args.prose) use.trailing = [use.args.prose];
  });
}

function toArguments(
  use: TagUse,
  raw: RawArguments,
  mode: Mode,
  text: string,
  prose: string,
  doc: Doc,
  isCall = false,
): TagArgs {
  if (doc.lossy && text.includes('\uFFFD')) {
    throw new InputError(
      'encoding',
      `The value of @${use.name} holds bytes that are not UTF-8. The file seems to be in a legacy encoding such as Windows-1252.`,
      'Save the file as UTF-8.',
    );
  }
  return new Arguments(use.tag, raw, mode, text.trim(), prose.trim(), isCall);
}

function attempt<T>(use: TagUse, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    use.error = error;
    return undefined;
  }
}
