import { remember } from '../base/collections.js';
import { builtinTags } from './builtin/index.js';
import type { Tag, TagSource } from './tag.js';

const CHOICES = {
  scope: ['class', 'function', 'both'],
  kind: ['route', 'guard', 'setting', 'documentation'],
  syntax: ['words', 'list', 'text'],
};

const tagsByName = new WeakMap<TagRegistry, Map<string, Tag>>();

/** The tags that comments can use. A new registry holds the built-in ones. */
export class TagRegistry implements Iterable<Tag> {
  readonly #byName = new Map<string, Tag>();

  constructor() {
    tagsByName.set(this, this.#byName);
    this.register(...builtinTags);
  }

  /** Adds tags, as classes or instances. A tag replaces an earlier one of the same name. */
  register(...sources: TagSource[]): this {
    for (const source of sources) {
      const tag = typeof source === 'function' ? new source() : source;
      check(tag);
      const replaced = this.get(tag.name);
      if (replaced?.name.toLowerCase() === tag.name.toLowerCase()) {
        for (const [name, other] of this.#byName)
          if (other === replaced) this.#byName.set(name, tag);
      }
      for (const name of namesOf(tag)) this.#byName.set(name.toLowerCase(), tag);
    }
    return this;
  }

  /** The tag with this name or alias, in any case. */
  get(name: string): Tag | undefined {
    return this.#byName.get(name) ?? this.#byName.get(name.toLowerCase());
  }

  [Symbol.iterator](): Iterator<Tag> {
    return new Set(this.#byName.values()).values();
  }
}

/**
 * A custom tag's code may read anything, so no result that used one can be cached. This returns a
 * copy of a registry that calls `onUse` before such code runs, and a cache key made of its custom
 * tags' other members, such as their names and aliases.
 */
export function withUsesReported(
  given: TagRegistry,
  onUse: () => void,
): { registry: TagRegistry; cacheKey: string } {
  const registry = new TagRegistry();
  const copies = new Map(builtinTags.map((tag) => [tag, tag]));
  const traitsOfTags: unknown[] = [];
  for (const [key, tag] of tagsByName.get(given)!) {
    if (tag === registry.get(key)) continue;
    const { name, aliases, scope, params, kind, syntax } = tag;
    const traits = { name, aliases, scope, params, kind, syntax };
    const copy = remember(copies, tag, () => ({
      ...traits,
      apply: (...args) => (onUse(), tag.apply(...args)),
      claims: tag.claims && ((...args) => (onUse(), tag.claims!(...args))),
    }));
    tagsByName.get(registry)!.set(key, copy);
    traitsOfTags.push([key, traits, !tag.claims]);
  }
  return { registry, cacheKey: JSON.stringify(traitsOfTags) };
}

export function namesOf(tag: Tag): string[] {
  return [tag.name, ...(tag.aliases ?? [])];
}

// Checks a tag's members and not `instanceof`, since it may be a plain object or extend another
// copy of `Tag`.
function check(tag: Tag): void {
  if (typeof tag?.apply !== 'function' || typeof tag.name !== 'string') {
    throw new TypeError('A tag needs a name and an apply(draft, args) method.');
  }
  for (const list of ['aliases', 'params'] as const) {
    if (tag[list] !== undefined && !Array.isArray(tag[list])) {
      throw new TypeError(`The ${list} of the tag "${tag.name}" must be an array of names.`);
    }
  }
  for (const name of namesOf(tag)) {
    if (!/^\p{L}[\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*$/u.test(name)) {
      throw new TypeError(
        `"${name}" cannot be a tag's name. Use letters and digits, without the @.`,
      );
    }
  }
  for (const [member, choices] of Object.entries(CHOICES)) {
    const value = tag[member as keyof typeof CHOICES];
    if (value !== undefined && !choices.includes(value)) {
      throw new TypeError(
        `The ${member} of the tag "${tag.name}" must be one of: ${choices.join(', ')}.`,
      );
    }
  }
}
