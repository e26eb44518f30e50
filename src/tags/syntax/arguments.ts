import { InputError } from '../../base/errors.js';
import type { Literal } from '../../model/expression.js';
import type { Mode } from '../../model/layer.js';
import { codeOf } from '../../text/printable.js';
import { suggest } from '../../text/suggest.js';
import type { Tag, TagArgs } from '../tag.js';
import type { RawArguments } from './grammar.js';
import { flatten } from './lists.js';

const NO_KEYS = Object.freeze(Object.create(null) as Record<string, Literal>);

/** The tag's own spelling of a key, where it takes that key. */
export function keyOf(tag: Tag, written: string): string | undefined {
  const lower = written.toLowerCase();
  return tag.params ? tag.params.find((param) => param.toLowerCase() === lower) : written;
}

export class Arguments implements TagArgs {
  readonly positional: Literal[];
  readonly named: Record<string, Literal>;

  constructor(
    private readonly tag: Tag,
    raw: RawArguments,
    readonly mode: Mode,
    readonly text: string,
    readonly prose: string,
    /** The values stand in brackets, which mark where they end. */
    readonly isCall: boolean,
  ) {
    const hidden = tag.syntax !== 'text' && /[\u200b\u200e\u200f\u2060\ufeff\u00ad]/.exec(text);
    if (hidden) {
      throw new InputError(
        'tag-syntax',
        `@${tag.name} holds the invisible character U+${codeOf(hidden[0])}.`,
        'Retype its value.',
      );
    }
    this.positional = raw.positional;
    this.named = raw.named.length > 0 ? (Object.create(null) as Record<string, Literal>) : NO_KEYS;
    for (const [written, value] of raw.named) {
      const key = keyOf(tag, written);
      if (key === undefined) {
        const hint = suggest(
          written,
          tag.params ?? [],
          tag.params?.length ? undefined : 'It takes no keys. Put the value in quotes.',
        );
        throw new InputError('unknown-key', `@${tag.name} has no key "${written}".`, hint);
      }
      if (key in this.named) {
        throw new InputError(
          'tag-syntax',
          `The key "${key}" is given twice.`,
          `Give it once, with a list: ${key}='a, b'.`,
        );
      }
      this.named[key] = value;
    }
  }

  get values(): string[] {
    return this.tag.syntax === 'text' ? this.positional.map(asText) : flatten(this.positional);
  }

  list(key: string): string[] {
    const value = this.named[key];
    return value === undefined ? [] : flatten([value]);
  }

  string(key: string): string | undefined {
    const value = this.named[key];
    return value === undefined ? undefined : asText(value);
  }
}

/** An unquoted text with commas arrives as a list, and is joined again. */
export function asText(value: Literal): string {
  if (Array.isArray(value)) return value.map(asText).join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function isCallForm(args: TagArgs): boolean {
  return args instanceof Arguments && args.isCall;
}

/** Whether a value is PHP's `null`, which stands for an argument that is left out. */
export function isNull(value: Literal | undefined, args: TagArgs): boolean {
  return (
    typeof value === 'string' &&
    /^null$/i.test(value) &&
    isCallForm(args) &&
    !/['"]null['"]/i.test(args.text)
  );
}
