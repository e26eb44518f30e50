import { cycleError, InputError } from '../../base/errors.js';
import type { Edit } from '../../model/layer.js';
import type { Place } from '../../model/problem.js';
import type { Callable, Literal, Middleware } from '../../model/route.js';
import type { Member } from '../../model/source.js';
import { lineageOf } from '../../symbols/lineage.js';
import type { Named } from '../../symbols/named-exports.js';
import { asText } from '../../tags/syntax/arguments.js';
import { parseLiterals } from '../../tags/syntax/grammar.js';
import { suggest } from '../../text/suggest.js';
import { camelCase } from '../../text/words.js';
import { isPlainType } from '../../types/written-type.js';
import type { Context } from '../context.js';
import type { DraftedController } from '../layers/drafting.js';
import { originOf, type Callables, type Origin, type Role } from './name-lookup.js';

const REFERENCE = /^([\p{L}_$#][\p{L}\p{N}_$.#-]*)(?::(.*)|([(（].*))?$/su;

/** `auth`, `throttle:5,60` or `throttle(5, 60)`. */
function parseReference(text: string): { name: string; args?: Literal[]; afterColon: boolean } {
  const [, name, afterColon, inBrackets] = REFERENCE.exec(text) ?? [];
  if (name === undefined || afterColon === '' || /\s/.test(afterColon ?? '')) {
    throw new InputError(
      'unknown-middleware',
      `"${text}" is not the name of a middleware.`,
      'Separate names with commas, write arguments as throttle:5,60 or throttle(5, 60), and put a dash before prose.',
    );
  }
  const args = inBrackets === undefined ? afterColon?.split(',') : parseLiterals(inBrackets);
  return { name, args, afterColon: afterColon !== undefined };
}

/** Turns the names in tags and in the config into the steps of each route. */
export class MiddlewareResolver {
  readonly #steps = new Map<Edit, { source?: unknown; steps: Middleware[] }>();

  constructor(
    private readonly callables: Callables,
    private readonly context: Context,
  ) {}

  /** Works through additions and removals, outer first. Each middleware runs once. */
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
        for (const step of steps) if (!chain.some((other) => isSame(step, other))) chain.push(step);
        continue;
      }
      const before = chain;
      chain = chain.filter(
        (other) => !steps.some((step) => (step.args ? isSame(step, other) : step.id === other.id)),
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

  /** A predicate, a transform or a schema, found as middleware is. */
  callable(name: string, origin: Origin, role: Role): Callable {
    const alias = this.#alias(name, origin, [name]);
    const named =
      alias?.named ??
      (role === 'predicate' || this.#isFound(name, origin)
        ? undefined
        : this.callables.findAnywhere(name));
    return named
      ? this.callables.callableOf(named)
      : this.callables.function(alias?.name ?? name, origin, role).callable;
  }

  /** Whether a word is the name of some middleware. */
  knows(word: string, origin: Origin): boolean {
    const { aliases, middlewareGroups } = this.context.settings;
    return aliases.has(word) || middlewareGroups.has(word) || this.#isFound(word, origin);
  }

  #isFound(name: string, origin: Origin): boolean {
    try {
      return name.includes('.') || this.callables.find(name, origin) !== undefined;
    } catch {
      return true;
    }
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
    const { name, args, afterColon } = parseReference(text);
    const members = settings.middlewareGroups.get(name);
    // A group may hold the middleware that it is named after.
    if (members && via.at(-1) !== name) {
      if (via.includes(name)) throw cycle([...via, name]);
      if (args)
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

    const swallowed =
      afterColon &&
      args
        ?.slice(1)
        .map(asText)
        .find(
          (word) => /^\p{L}[\w-]*(?::|$)/u.test(word) && this.knows(word.split(':')[0]!, origin),
        );
    if (swallowed) {
      throw new InputError(
        'ambiguous-name',
        `In ${text}, "${swallowed}" could be an argument or the next middleware.`,
        `Put a space after the comma for a middleware, or write ${name}(…) for an argument.`,
      );
    }

    const alias = this.#alias(name, origin, [name]);
    const found = alias?.named
      ? { id: alias.named.id, named: alias.named, callable: this.callables.callableOf(alias.named) }
      : this.callables.function(
          alias?.name ?? name,
          alias ? { ...origin, file: '' } : origin,
          'middleware',
        );
    if (!args && !alias?.args) refuseFactory(name, found.named?.declared?.declaration);
    const label = args?.length ? `${name}:${args.map(asText).join(',')}` : name;
    // Routes that use an alias as it is share what its factory returns.
    const at = alias?.args && !args ? settings.placeInConfig('aliases', name) : place;
    return [
      {
        label,
        id: found.id,
        callable: found.callable,
        args: args ?? alias?.args,
        place: at,
        isList: found.named?.declared?.declaration.array,
        ...this.#asClass(found.named),
      },
    ];
  }

  /** For a class, the methods that stand in for it. */
  #asClass(
    named: Named | undefined,
  ): Pick<Middleware, 'callable' | 'isMethod' | 'terminate'> | undefined {
    const kind = named?.declared?.declaration.kind;
    if (!named?.declared || (kind !== 'class' && kind !== 'object' && kind !== 'instance'))
      return undefined;
    const lineage = lineageOf(this.context.sources, named.declared);
    const method = (name: string): Callable | undefined =>
      lineage.members.has(name)
        ? this.callables.member(named.import, lineage, name, named.import.name)
        : undefined;
    const callable = method('handle') ?? method('use');
    if (callable) return { callable, isMethod: true, terminate: method('terminate') };
    if (kind === 'instance') return undefined;
    throw new InputError(
      'unknown-middleware',
      `${named.import.name} has no handle or use method, so it is not middleware.`,
      `Add one, or name a member: ${named.import.name}.member.`,
    );
  }

  /** Follows an alias to an export, or to another name. */
  #alias(
    name: string,
    origin: Origin,
    via: string[],
  ): { named?: Named; name?: string; args?: Literal[] } | undefined {
    const { settings } = this.context;
    const text = settings.aliases.get(name);
    if (text === undefined) return undefined;
    const [, specifier = '', exported, call] = /^(#?[^#(]*)(?:#([^(]*))?(\(.*)?$/s.exec(text) ?? [];
    const reference =
      exported === undefined && !/[/@]/.test(specifier) ? parseReference(text) : undefined;
    if (reference && reference.name !== name && settings.aliases.has(reference.name)) {
      if (via.includes(reference.name)) throw cycle([...via, reference.name]);
      const next = this.#alias(reference.name, origin, [...via, reference.name]);
      return { ...next, args: reference.args ?? next?.args };
    }
    if (reference && this.#isFound(reference.name, { ...origin, file: '' })) return reference;

    const place = settings.placeInConfig('aliases', name);
    const localName = exported && exported !== 'default' ? exported : camelCase(name);
    const named = this.callables.exportOf(place.file, specifier, exported || 'default', localName);
    if (named) return { named, args: call === undefined ? undefined : parseLiterals(call) };
    throw new InputError(
      'unknown-middleware',
      `The alias "${name}" leads to ${text}, which cannot be found.`,
      "Write it in the config as './path/to/file.ts#export' or 'package#export', and install the package.",
    );
  }
}

function isSame(a: Middleware, b: Middleware): boolean {
  return a.id === b.id && (a.args === b.args || JSON.stringify(a.args) === JSON.stringify(b.args));
}

function cycle(names: string[]): InputError {
  return cycleError('middleware names', names, 'Break it in the config.');
}

function refuseFactory(
  name: string,
  { returnsFunction, parameters, wrapped }: Partial<Member> = {},
): void {
  const takesValue = !wrapped && isPlainType(parameters?.[0]?.type);
  if (!returnsFunction && !takesValue) return;
  throw new InputError(
    'unknown-middleware',
    `${name} ${returnsFunction ? 'returns a function' : 'takes no request'}, so it makes middleware but is none itself.`,
    `Call it: ${name}(${takesValue ? '…' : ''}).`,
  );
}
