import { InputError } from '../../base/errors.js';
import {
  AS_WRITTEN,
  BY_IDENTITY,
  literalOf,
  spellSuffixes,
  type Reference,
  type Suffix,
} from '../../model/expression.js';
import { objectNamed } from '../../model/frameworks/objects.js';
import type { Place } from '../../model/problem.js';
import type { Callable, Middleware } from '../../model/route.js';
import type { Member, Sources } from '../../model/source.js';
import { lineageOf } from '../../symbols/lineage.js';
import { holdsMembers } from '../../symbols/lookup.js';
import type { Named } from '../../symbols/named-exports.js';
import { asText } from '../../tags/syntax/arguments.js';
import { isPlainType } from '../../types/written/plain-type.js';
import { extended, type ResolvedName } from './aliases.js';
import type { NameLookup } from './name-lookup.js';

type Suffixes = Suffix<Reference>[];

/**
 * The arguments of a lone call, as in `throttle(5)`. Undefined for anything else, such as `a(1).b`.
 */
function onlyCall([first, second]: Suffixes):
  Extract<Suffixes[0], { args: unknown }>['args'] | undefined {
  return first && !second && 'args' in first ? first.args : undefined;
}

/**
 * A middleware's label in route:list. Literal arguments follow a colon, as in `role:admin`, and
 * others are shown as code, as in `allow(Role.Admin)`.
 */
function labelOf(name: string, suffixes: Suffixes): string {
  const values = onlyCall(suffixes)?.map(literalOf);
  if (!values?.every((value) => value !== undefined))
    return name + spellSuffixes(suffixes, AS_WRITTEN);
  return values.length > 0 ? `${name}:${values.map(asText).join(',')}` : name;
}

/**
 * Builds one middleware of a route from its name in a tag, the export that the name refers to, and
 * the arguments after it.
 */
export function middlewareStep(
  name: string,
  found: ResolvedName,
  own: Suffixes,
  place: Place,
  lookup: NameLookup,
  sources: Sources,
): Middleware {
  const { id, named } = found;
  const declaration = named?.declared?.declaration;
  let { suffixes } = extended(found, own);
  if (declaration && isMiddlewareItself(declaration) && onlyCall(suffixes)?.length === 0)
    suffixes = [];
  const args = onlyCall(suffixes);
  if (suffixes.length === 0) refuseFactory(name, declaration);
  else if (args) refuseArguments(name, declaration);

  const methods = suffixes.length === 0 || args ? asClass(named, lookup, sources) : undefined;
  const step: Middleware = {
    name,
    label: labelOf(name, own),
    id,
    callable: found.callable,
    // Routes that use an alias as it is share what its factory returns.
    place: (own.length === 0 && found.calledAt) || place,
    isList: declaration?.array,
    ...methods,
  };
  if (suffixes.length === 0 || (step.onlyTerminates && args?.length === 0)) return step;
  if (step.onlyTerminates) {
    throw new InputError(
      'unknown-middleware',
      `${name} has only a terminate method, and arguments go to handle or use.`,
      `Write ${name} alone.`,
    );
  }

  step.variant = spellSuffixes(suffixes, BY_IDENTITY);
  const { import: source, member, construct } = step.callable;
  if (args && (methods || construct)) return { ...step, args };
  if (construct) {
    throw new InputError(
      'unknown-middleware',
      `${name} needs an instance of its class, so nothing can follow its arguments.`,
      'Make it a static method or a function.',
    );
  }
  const head: Reference = { kind: 'reference', import: source, id };
  const all = member === undefined ? suffixes : [{ member }, ...suffixes];
  return { ...step, made: { kind: 'chain', head, suffixes: all } };
}

/**
 * For a middleware that is a class, finds the methods to call, such as `handle` and `terminate`.
 */
function asClass(
  named: Named | undefined,
  lookup: NameLookup,
  sources: Sources,
): Pick<Middleware, 'callable' | 'terminate' | 'onlyTerminates'> | undefined {
  if (!named?.declared || !holdsMembers(named.declared.declaration)) return undefined;
  const lineage = lineageOf(sources, named.declared);
  const method = (name: string): Callable | undefined =>
    lineage.members.has(name)
      ? lookup.member(named.import, lineage, name, named.import.name)
      : undefined;
  const callable = method('handle') ?? method('use');
  const terminate = method('terminate');
  if (callable) return { callable, terminate };
  if (terminate) return { callable: terminate, terminate, onlyTerminates: true };
  if (named.declared.declaration.kind === 'instance') return undefined;
  throw new InputError(
    'unknown-middleware',
    `${named.import.name} has no handle, use or terminate method, so it is not middleware.`,
    `Add one, or name a member: ${named.import.name}.member.`,
  );
}

function isRequestOrContext(name: string): boolean {
  return /^(?:request|context)$/.test(objectNamed(name) ?? '');
}

/** Whether a function takes what a framework passes, as `(req, res, next)` or `(ctx, next)` do. */
function isMiddlewareItself({ parameters = [], returnsFunction, async }: Member): boolean {
  const [first = '', second = ''] = parameters.map(({ name }) => name);
  if (returnsFunction || isPlainType(parameters[0]?.type)) return false;
  if (parameters.length > 1 && parameters.at(-1)!.name === 'next') return true;
  if (!isRequestOrContext(first)) return false;
  return parameters.length === 1
    ? async === true
    : /^(?:response|next)$/.test(objectNamed(second) ?? '');
}

function refuseArguments(name: string, declaration: Member | undefined): void {
  const request = declaration?.parameters?.[0]?.name ?? '';
  const takesRequest = isRequestOrContext(request) && !request.startsWith('_');
  if (!takesRequest || declaration!.wrapped || !isMiddlewareItself(declaration!)) return;
  throw new InputError(
    'unknown-middleware',
    `${name} is middleware itself, so it would get these arguments in place of "${request}".`,
    `Write ${name} alone, or make it a function that takes the arguments and returns the middleware.`,
  );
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
