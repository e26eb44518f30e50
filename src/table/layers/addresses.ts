import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { valueOf, type Edit, type Scope } from '../../model/layer.js';
import { checkRouteCount } from '../../model/limits.js';
import { routeVariables } from '../../model/listing.js';
import { otherReadings } from '../../model/path/foreign-syntax.js';
import { shorterPaths, widerPath } from '../../model/path/forms.js';
import { parsePattern } from '../../model/path/pattern.js';
import {
  completePath,
  formatPath,
  isOptional,
  variablesIn,
  variablesOf,
  withPatterns,
  type Refinements,
  type Segment,
} from '../../model/path/segments.js';
import { parseHost, parsePath } from '../../model/path/syntax.js';
import { checkTemplate } from '../../model/path/template.js';
import type { Place, Problems } from '../../model/problem.js';
import type { Domain } from '../../model/route.js';
import { entriesOf } from './merged-settings.js';

export interface Address {
  segments: Segment[];
  prefixLength: number;
  domain?: Domain;
}

/** A prefix or a path, as written. */
export interface Piece {
  value: string;
  place: Place;
}

const PLAIN: Refinements = { patternOf: ({ pattern }) => pattern, hasDefault: () => false };

/** Joins prefixes and paths, and applies patterns, defaults and the host. */
export class Addresses {
  #last: { prefix: readonly Piece[]; heads: Segment[][] } | undefined;

  constructor(
    private readonly parsed: Map<string, Segment[][]>,
    private readonly problems: Problems,
  ) {}

  /**
   * The addresses of one path under its prefixes. A pattern in the path, as in `{id:\d+}`,
   * overrides a `@where` in `inherited`, which is the class's scope.
   */
  of(prefix: readonly Piece[], own: Piece, scope: Scope, inherited: Scope): Address[] {
    const refinements = scope.where || scope.defaults ? this.#refinements(scope, inherited) : PLAIN;
    const domain = scope.domain && toDomain(scope.domain.at(-1)!, refinements);
    const addresses: Address[] = [];
    for (const head of this.#heads(prefix)) {
      for (const path of this.#joined(head, [own])) {
        const lacksRest = valueOf(scope.fallback) && path.at(-1)?.kind !== 'rest';
        const whole = lacksRest ? path.concat({ kind: 'rest', name: 'rest' }) : path;
        for (const segments of completePath(whole, refinements))
          addresses.push(checked({ segments, prefixLength: lengthIn(segments, head), domain }));
        checkRouteCount(addresses.length);
      }
    }
    return addresses.length > 1 ? withoutRepeats(addresses) : addresses;
  }

  /**
   * The paths that a prefix expands to. The last result is kept, since a class's handlers nearly
   * always share their prefix.
   */
  #heads(prefix: readonly Piece[]): Segment[][] {
    const last = this.#last;
    if (last?.prefix.length === prefix.length && prefix.every((it, at) => it === last.prefix[at]))
      return last.heads;
    return (this.#last = { prefix, heads: this.#joined([], prefix) }).heads;
  }

  /** Appends the pieces to `start`. Optional parts, as in `/a[/b]`, give several paths. */
  #joined(start: Segment[], pieces: readonly Piece[]): Segment[][] {
    let paths = [start];
    for (const { value, place } of pieces) {
      const tails =
        this.parsed.get(value) ??
        this.problems.attempt(place, () => remember(this.parsed, value, () => parsePath(value))) ??
        [];
      for (const { code, severity, message, hint } of tails.length > 0 ? otherReadings(value) : [])
        this.problems[severity === 'note' ? 'note' : 'warn'](code, place, message, hint);
      if (tails.length === 1 && paths.length === 1) paths[0] = paths[0]!.concat(tails[0]!);
      else {
        checkRouteCount(paths.length * tails.length);
        paths = paths.flatMap((path) => tails.map((tail) => [...path, ...tail]));
      }
    }
    return paths;
  }

  #refinements(scope: Scope, inherited: Scope): Refinements {
    const [patterns, defaults] = [entriesOf(scope.where), entriesOf(scope.defaults)];
    return {
      hasDefault: (name) => defaults.has(name),
      patternOf: ({ name, pattern }) => {
        const edit = patterns.get(name);
        if (!edit || (pattern !== undefined && inherited.where?.includes(edit))) return pattern;
        return this.problems.attempt(edit.place, () => parsePattern(edit.value));
      },
    };
  }
}

/** In `{name}.{ext?}` the path without `ext` is an address of its own, whether or not there is a default. */
function withoutRepeats(addresses: Address[]): Address[] {
  const paths = new Set(addresses.map(({ segments }) => formatPath(segments)));
  const plain = (segment: Segment): Segment =>
    'shorter' in segment && segment.shorter && paths.has(formatPath(segment.shorter))
      ? { ...segment, shorter: undefined }
      : segment;
  return addresses.map((address) => ({ ...address, segments: address.segments.map(plain) }));
}

/** How many of a prefix's segments are in a path, which may have left out its optional ones. */
function lengthIn(segments: readonly Segment[], prefix: readonly Segment[]): number {
  if (!prefix.some(isOptional)) return prefix.length;
  const names = variablesOf(segments).map(({ name }) => name);
  return prefix.filter((each) => each.kind !== 'param' || names.includes(each.name)).length;
}

function toDomain({ value }: Edit<'domain'>, refinements: Refinements): Domain {
  if (typeof value === 'string') return { template: withPatterns(parseHost(value), refinements) };
  const template = value.default === undefined ? [] : parseHost(value.default);
  if (variablesIn(template).length > 0) {
    throw new InputError(
      'invalid-host',
      'A host from the environment cannot have parameters.',
      'Write a plain host as the default.',
    );
  }
  return { template, variable: value.env };
}

function checked(address: Address): Address {
  const variables = routeVariables(address);
  if (variables.length < 2 && variables[0]?.name !== '__proto__' && !variables[0]?.pattern)
    return address;
  const names = new Set<string>();
  for (const { name } of variables) {
    if (name === '__proto__')
      throw new InputError('invalid-path', 'A parameter cannot be called __proto__.', 'Rename it.');
    if (names.has(name))
      throw new InputError(
        'invalid-path',
        `The parameter {${name}} stands twice in this route.`,
        'Rename one. Its prefix and host count too.',
      );
    names.add(name);
  }
  for (const segment of address.segments)
    if (segment.kind === 'mixed') checkTemplate(segment.template);
  // Throws where no catch-all can stand for the path.
  for (const path of shorterPaths(address.segments)) widerPath(path);
  if (address.domain) checkTemplate(address.domain.template);
  return address;
}
