import { InputError, type Hint } from '../../base/errors.js';
import { isCallForm } from '../syntax/arguments.js';
import { Tag, type RouteDraft, type TagArgs } from '../tag.js';
import { HELP } from './help.js';

type Members = Partial<Omit<Tag, 'name' | 'apply'>> & {
  /**
   * The tag also has the forms `@tag{…}`, which adds to what is inherited, and `@tag[…]`, which
   * removes from it.
   */
  layered?: boolean;
};

class Builtin extends Tag {
  constructor(
    public name: string,
    private readonly members: Members,
    private readonly effect: Tag['apply'],
  ) {
    super();
    Object.assign(this, { params: [], help: HELP[name], ...members });
  }

  apply(draft: RouteDraft, args: TagArgs): void {
    if (args.mode !== 'replace' && !this.members.layered) {
      throw invalid(
        `@${this.name} has nothing inherited to add to or remove from.`,
        `Write @${this.name}(…), or put a space after the name.`,
      );
    }
    this.effect(draft, args);
  }
}

/** A built-in tag. It takes no keys unless `members` lists some, or sets `params` to undefined. */
export function tag(name: string, members: Members, apply: Tag['apply']): Tag {
  return new Builtin(name, members, apply);
}

export function invalid(message: string, hint: Hint): InputError {
  return new InputError('invalid-tag', message, hint);
}

/** `values`, of which there must be at least one. `example` shows the tag in use. */
export function some(values: string[], example: string): string[] {
  if (values.length > 0 && !values.includes('')) return values;
  throw invalid('A value is missing.', `Write it as ${example}.`);
}

export function one(values: string[], example: string): string {
  const [value, extra] = some(values, example);
  if (extra === undefined) return value!;
  throw invalid(
    `There is room for one value, but "${extra}" follows "${value}".`,
    `Write it as ${example}.`,
  );
}

/**
 * The values of a tag that restricts a route. Prose after them is refused, since it could be a
 * value that lacks its comma.
 */
export function withoutProse(args: TagArgs): string[] {
  if (!isCallForm(args) && /^[\p{L}\p{N}]/u.test(args.prose)) {
    throw invalid(
      `"${args.prose}" could be more values, or prose.`,
      'Separate values with commas, and put a dash before prose.',
    );
  }
  return args.values;
}

export const never = (): boolean => false;

/** Laravel Annotations writes a list of one name as `{auth}`. */
export function withoutBraces(name: string): string {
  return name.replace(/^\{(?!@)([^,]*)\}$/, '$1');
}

const SWITCH = /^(?:(true|yes|on|1)|false|no|off|0)(?:\s+[-–—#].*)?$/is;

/**
 * The value of a boolean tag: true for `@withTrashed`, which prose may follow, and false for
 * `@withTrashed(false)`.
 */
export function isOn(name: string, draft: RouteDraft, args: TagArgs): boolean {
  const text = args.values.join(', ');
  const word = SWITCH.exec(text);
  if (!word && text !== '' && isCallForm(args)) {
    draft.report(`@${name} makes no use of "${text}".`, {
      severity: 'note',
      hint: 'Put a dash in place of the brackets if it is prose.',
    });
  }
  return !word || word[1] !== undefined;
}

/** Refuses `(false)` on a tag that creates routes, since an inner comment cannot remove them again. */
export function requireOn(name: string, draft: RouteDraft, args: TagArgs): void {
  if (!isOn(name, draft, args))
    throw invalid(`@${name} cannot be switched off.`, 'Remove the tag.');
}

/** A tag that sets the draft's field of its own name: `@withTrashed`, `@withTrashed(false)`. */
export function switchTag(name: 'scopeBindings' | 'withTrashed', members: Members): Tag {
  return tag(name, { ...members, syntax: 'text' }, (draft, args) => {
    draft[name] = isOn(name, draft, args);
  });
}
