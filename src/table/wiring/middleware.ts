import { InputError } from '../../base/errors.js';
import type { Edit } from '../../model/layer.js';
import { Problems, type Place } from '../../model/problem.js';
import type { Callable, Middleware } from '../../model/route.js';
import { parseMiddlewareUse } from '../../tags/syntax/middleware-use.js';
import { suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { DraftedController } from '../layers/drafting.js';
import { Aliases, middlewareCycle, type ResolvedName } from './aliases.js';
import { middlewareStep } from './middleware-step.js';
import { originOf, type NameLookup, type Origin, type Role } from './name-lookup.js';
import { References } from './references.js';

/** Turns the names in tags and in the config into the steps of each route. */
export class MiddlewareResolver {
  /** Resolves the names in a tag's arguments. */
  readonly references: References;
  readonly #aliases: Aliases;
  readonly #steps = new Map<Edit, { source?: unknown; steps: Middleware[] }>();

  constructor(
    private readonly lookup: NameLookup,
    private readonly context: Context,
  ) {
    this.references = new References(lookup, context);
    this.#aliases = new Aliases(lookup, this.references, context);
  }

  /**
   * A route's middleware, from the tags that add and remove some, outermost first. Each middleware
   * runs once.
   */
  chain(
    edits: readonly Edit<'middleware'>[],
    source: DraftedController,
    handler: string,
  ): Middleware[] {
    let chain: Middleware[] = [];
    for (const edit of edits) {
      if (edit.only?.includes(handler) === false || edit.except?.includes(handler)) continue;
      const steps = this.#stepsOf(edit, source);
      if (edit.mode !== 'remove') {
        for (const step of steps) {
          const index = chain.findIndex((other) => isSame(step, other));
          if (index < 0) chain.push(edit.isGlobal ? { ...step, isGlobal: true } : step);
          else if (chain[index]!.isGlobal && !edit.isGlobal)
            chain[index] = { ...chain[index]!, isGlobal: undefined };
          if (edit.onRequest) chain = broughtForward(chain, step);
        }
        continue;
      }
      const before = chain;
      chain = chain.filter(
        (other) =>
          !steps.some((step) => (step.variant ? isSame(step, other) : step.id === other.id)),
      );
      this.context.problems.expect(
        edit.place,
        edit.value,
        steps.length === 0 || chain.length < before.length,
        () => ({
          code: 'nothing-to-remove',
          message: `"${edit.value}" cannot be removed: the route has ${before.map(({ label }) => label).join(', ') || 'no middleware'}.`,
          hint: `To add it, write @middleware(${edit.value}).`,
        }),
      );
    }
    return chain;
  }

  /** Checks a controller's class-level middleware, also where only= leaves it on no route. */
  check(edits: readonly Edit<'middleware'>[], source: DraftedController): void {
    const { problems } = this.context;
    for (const edit of edits) {
      this.#stepsOf(edit, source);
      for (const name of [...(edit.only ?? []), ...(edit.except ?? [])]) {
        const names = source.handlers.map((handler) => handler.name);
        problems.expect(edit.place, `handler ${name}`, names.includes(name), () => ({
          code: 'unknown-handler',
          message: `${source.controller.name} has no handler "${name}".`,
          hint: suggest(name, names),
        }));
      }
    }
  }

  /** Looks up a predicate, a transform or a schema by the same rules as a middleware. */
  callable(name: string, origin: Origin, role: Role): Callable {
    const isKnown = this.context.settings.aliases.has(name) || this.#aliases.isFound(name, origin);
    const named = role === 'predicate' || isKnown ? undefined : this.lookup.findAnywhere(name);
    if (named) return this.lookup.callableOf(named);
    const { callable, suffixes } = this.#aliases.target(name, origin, role);
    const [first, second] = suffixes;
    if (!first) return callable;
    if ('member' in first && !second && callable.member === undefined)
      return { import: callable.import, member: first.member };
    throw new InputError(
      `unknown-${role}`,
      `The ${role} "${name}" is more than an export or a member of one.`,
      'Export it under a name of its own.',
    );
  }

  /** What the name of a middleware leads to. */
  target(name: string, origin: Origin): ResolvedName {
    return this.#aliases.guard(name, origin);
  }

  /** Whether a word is the name of some middleware, or a provider's token. */
  knows(word: string, origin: Origin): boolean {
    const { settings, providers } = this.context;
    return (
      settings.aliases.has(word) ||
      settings.middlewareGroups.has(word) ||
      providers.has(word) ||
      this.#aliases.isFound(word, origin)
    );
  }

  /** Whether `@middleware` could take a word. Unlike `knows`, it looks the member of `a.b` up. */
  resolves(word: string, origin: Origin): boolean {
    if (!word.includes('.')) return this.knows(word, origin);
    return new Problems().attempt(undefined, () => this.target(word, origin)) !== undefined;
  }

  #stepsOf(edit: Edit<'middleware'>, source: DraftedController): Middleware[] {
    const known = this.#steps.get(edit);
    if (known?.source === source) return known.steps;
    const origin = originOf(edit, source);
    const steps =
      this.context.problems.attempt(edit.place, () =>
        this.#expand(edit.value, origin, edit.place, []),
      ) ?? [];
    this.#steps.set(edit, { source, steps });
    return steps;
  }

  #expand(text: string, origin: Origin, place: Place, via: string[]): Middleware[] {
    const { settings } = this.context;
    const { name, isLink, suffixes, words } = parseMiddlewareUse(text);
    const members = isLink ? undefined : settings.middlewareGroups.get(name);
    // A group may hold the middleware that it is named after.
    if (members && via.at(-1) !== name) {
      if (via.includes(name)) throw middlewareCycle([...via, name]);
      if (suffixes.length > 0)
        throw new InputError(
          'unknown-middleware',
          `The group "${name}" takes no arguments.`,
          'Give them to its members in the config.',
        );
      return members.flatMap((member) => {
        const at = settings.placeInConfig('middleware', name, member);
        return (
          this.context.problems.attempt(at, () =>
            this.#expand(member, { ...origin, file: at.file }, at, [...via, name]),
          ) ?? []
        );
      });
    }

    const swallowed = words
      ?.slice(1)
      .find((word) => /^\p{L}[\w-]*(?::|$)/u.test(word) && this.knows(word.split(':')[0]!, origin));
    if (swallowed) {
      throw new InputError(
        'ambiguous-name',
        `In ${text}, "${swallowed}" could be an argument or the next middleware.`,
        `Put a space after the comma for a middleware, or write ${name}(…) for an argument.`,
      );
    }

    const { lookup } = this;
    const linked = isLink ? lookup.inFile(name, origin) : undefined;
    const target = linked
      ? this.#aliases.asProvider(
          { id: linked.id, named: linked, callable: lookup.callableOf(linked), suffixes: [] },
          name,
        )
      : this.#aliases.guard(name, origin);
    const { id, callable, token } = target;
    if (token !== undefined) {
      if (suffixes.length + target.suffixes.length === 0)
        return [{ name: token, label: token, id, callable, token, place }];
      throw new InputError(
        'unknown-middleware',
        `${name} is a provider, so it takes no arguments.`,
        `Write ${name} alone. For a stricter check, write another provider that injects "${token}".`,
      );
    }
    if (!isLink) this.#noteShadow(name, id, origin, place);
    const factory = target.named?.declared?.declaration;
    const isDirect = !factory?.wrapped && target.suffixes.length === 0;
    const parameters = isDirect ? factory?.parameters : undefined;
    const own = this.references.suffixes(suffixes, { origin, place }, parameters);
    return [middlewareStep(name, target, own, place, lookup, this.context.sources)];
  }

  /**
   * Adds a note where a tag's name resolves to another function than the one that its file imports
   * under that name, or than the provider of that token.
   */
  #noteShadow(name: string, id: string, origin: Origin, place: Place): void {
    const provider = this.context.providers.get(name)?.handler;
    if (provider && provider.name !== name) {
      const message = `${name} is found as middleware, so it is not the provider of that token.`;
      const hint = `If the provider is meant, write ${provider.action}.`;
      this.context.problems.note('shadowed-name', place, message, hint);
    }
    const { declared, id: otherId } = this.lookup.inFile(name, origin) ?? {};
    if (!declared?.declaration.parameters || otherId === id) return;
    this.context.problems.note(
      'shadowed-name',
      place,
      `${name} is found in the config or among the middleware, so it is not the ${name} of ${declared.file}.`,
      `If that one is meant, write {@link ${name}}.`,
    );
  }
}

/** Marks a step to run before the body is read, and puts it after the others that do. */
function broughtForward(chain: Middleware[], step: Middleware): Middleware[] {
  const own = chain.find((other) => isSame(step, other))!;
  if (own.onRequest) return chain;
  return [
    ...chain.filter((other) => other.onRequest),
    { ...own, onRequest: true },
    ...chain.filter((other) => !other.onRequest && other !== own),
  ];
}

function isSame(a: Middleware, b: Middleware): boolean {
  return a.id === b.id && a.variant === b.variant;
}
