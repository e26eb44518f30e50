import { cycleError, InputError } from '../../base/errors.js';
import type { Reference, Suffix } from '../../model/expression.js';
import { objectNamed } from '../../model/frameworks/objects.js';
import type { Place } from '../../model/problem.js';
import type { Callable } from '../../model/route.js';
import type { Member } from '../../model/source.js';
import { functionOf } from '../../symbols/definitions.js';
import type { Named } from '../../symbols/named-exports.js';
import { parseSuffixes } from '../../tags/syntax/code.js';
import { parseMiddlewareUse } from '../../tags/syntax/middleware-use.js';
import { camelCase } from '../../text/words.js';
import type { Context } from '../context.js';
import type { NameLookup, Origin, Role } from './name-lookup.js';
import type { References } from './references.js';

/** The export that a name in a tag refers to, after the config's aliases are followed. */
export interface ResolvedName {
  id: string;
  callable: Callable;
  named?: Named;
  /** For a provider: its token. */
  token?: string;
  /**
   * The calls and members after `callable`, such as `.authenticate('jwt')` in an alias for
   * `passport.authenticate('jwt')`.
   */
  suffixes: Suffix<Reference>[];
  /** Where the first call among those was written. */
  calledAt?: Place;
}

/**
 * Appends calls and members to a resolved name. Arguments replace an alias's own last ones: if
 * `limit` stands for `throttle(5)`, then `limit(9)` is `throttle(9)`.
 */
export function extended(target: ResolvedName, more: Suffix<Reference>[]): ResolvedName {
  const replaces = more[0] && 'args' in more[0] && 'args' in (target.suffixes.at(-1) ?? {});
  const kept = replaces ? target.suffixes.slice(0, -1) : target.suffixes;
  return { ...target, suffixes: [...kept, ...more] };
}

export function middlewareCycle(names: string[]): InputError {
  return cycleError('middleware names', names, 'Break it in the config.');
}

/** Whether a function takes a `next`, or is a `(request, reply)` hook that gives no value. */
function isWrittenAsMiddleware({ parameters = [], behaviour }: Member): boolean {
  const objects = parameters.map(({ name }) => objectNamed(name));
  return objects.includes('next') || (objects[1] === 'response' && !behaviour?.returns);
}

/** Follows names through the config's aliases to exports. */
export class Aliases {
  constructor(
    private readonly lookup: NameLookup,
    private readonly references: References,
    private readonly context: Context,
  ) {}

  /** `via` holds the aliases that have led here. */
  target(name: string, origin: Origin, role: Role, via: string[] = []): ResolvedName {
    const { aliases } = this.context.settings;
    if (aliases.has(name) && via.at(-1) !== name) return this.#follow(name, origin, role, via);

    const [head = '', ...members] = name.split('.');
    const path = members.map((member) => ({ member }));
    const isOwn = (): boolean =>
      this.lookup.find(name, origin) !== undefined || this.lookup.find(head, origin) !== undefined;
    if (members.length > 0 && aliases.has(head) && via.at(-1) !== head && !isOwn())
      return extended(this.#follow(head, origin, role, via), path);
    const provided = role === 'middleware' ? this.#provider(name) : undefined;
    if (provided && !isOwn()) return provided;
    if (members.length < 2 || head === 'this')
      return { ...this.lookup.function(name, origin, role), suffixes: [] };
    const place = { file: origin.file, line: 1, column: 1 };
    const { id, import: source } = this.references.linked(head, path, { origin, place });
    return { id, callable: { import: source }, suffixes: path };
  }

  /** What a name after `@middleware` leads to. A provider goes by its token, and by its function's name. */
  guard(name: string, origin: Origin): ResolvedName {
    return this.asProvider(this.target(name, origin, 'middleware'), name);
  }

  /** The provider, where `target` is the function of one and is not written as middleware too. */
  asProvider(target: ResolvedName, name: string): ResolvedName {
    const { providers, sources } = this.context;
    if (target.token !== undefined || target.suffixes.length > 0) return target;
    const { file, member } = functionOf(target.callable, sources) ?? {};
    if (!member || isWrittenAsMiddleware(member)) return target;
    const isTagged = member.docs.some(({ text }) => /@provides/i.test(text));
    const token = [name, ...(isTagged ? providers.keys() : [])].find((each) => {
      const current = providers.get(each)?.handler.current;
      return (
        current?.file === file &&
        current?.member.line === member.line &&
        current.member.column === member.column
      );
    });
    return token === undefined ? target : this.#provider(token)!;
  }

  #provider(token: string): ResolvedName | undefined {
    const callable = this.context.providers.get(token)?.handler.callable;
    return callable && { id: `provider ${token}`, callable, token, suffixes: [] };
  }

  /** Whether a name refers to some export. An ambiguous name counts as found. */
  isFound(name: string, origin: Origin): boolean {
    try {
      return name.includes('.') || this.lookup.find(name, origin) !== undefined;
    } catch {
      return true;
    }
  }

  #follow(name: string, from: Origin, role: Role, via: string[]): ResolvedName {
    const { settings } = this.context;
    if (via.includes(name)) throw middlewareCycle([...via, name]);
    const text = settings.aliases.get(name)!;
    const place = settings.placeInConfig('aliases', name);
    // A controller's exports never shadow a name in the config.
    const origin = { ...from, file: '' };
    const site = { origin, place };
    const withCalls = (target: ResolvedName, suffixes: Suffix<Reference>[]): ResolvedName =>
      suffixes.length > 0 ? { ...extended(target, suffixes), calledAt: place } : target;

    const [, specifier = '', exported, call] = /^(#?[^#(]*)(?:#([^(]*))?(\(.*)?$/s.exec(text) ?? [];
    const use =
      exported === undefined && !/[/@]/.test(specifier) ? parseMiddlewareUse(text) : undefined;
    const isAlias = use && use.name !== name && settings.aliases.has(use.name);
    if (use && (isAlias || this.isFound(use.name, origin))) {
      const target = this.target(use.name, origin, role, [...via, name]);
      return withCalls(target, this.references.suffixes(use.suffixes, site));
    }

    const [first, ...members] = (exported || 'default').split('.');
    const localName = first === 'default' ? camelCase(name) : first!;
    const named = this.lookup.exportOf(place.file, specifier, first!, localName);
    if (!named) {
      const provided = role === 'middleware' ? this.#provider(text) : undefined;
      if (provided) return provided;
      throw new InputError(
        'unknown-middleware',
        `The alias "${name}" leads to ${text}, which cannot be found.`,
        "Write it in the config as './path/to/file.ts#export' or 'package#export', and install the package.",
      );
    }
    const written = [...members.map((member) => ({ member })), ...parseSuffixes(call ?? '')];
    return withCalls(
      { id: named.id, named, callable: this.lookup.callableOf(named), suffixes: [] },
      this.references.suffixes(written, site),
    );
  }
}
