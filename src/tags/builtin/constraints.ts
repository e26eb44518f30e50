import { isRecord } from '../../base/collections.js';
import type { Literal } from '../../model/expression.js';
import { escapeRegex } from '../../model/path/pattern.js';
import { parseHost } from '../../model/path/syntax.js';
import { flatten } from '../syntax/lists.js';
import type { RouteDraft, TagArgs } from '../tag.js';
import { invalid, one, some, tag, withoutProse } from './define.js';
import { refuseNullDefaults, settings } from './keys.js';

const HEX = '[0-9a-fA-F]';
const PATTERNS = {
  whereNumber: '[0-9]+',
  whereAlpha: '[a-zA-Z]+',
  whereAlphaNumeric: '[a-zA-Z0-9]+',
  whereUuid: `${HEX}{8}-${HEX}{4}-${HEX}{4}-${HEX}{4}-${HEX}{12}`,
  whereUlid: '[0-7][0-9a-hjkmnp-tv-zA-HJKMNP-TV-Z]{25}',
};

/** The pairs of `(id, value)`, `(id=value)` and `({id: value})`. */
function pairsOf({ positional, named }: TagArgs, example: string): Record<string, Literal> {
  const [first, second] = positional;
  if (positional.length === 1 && isRecord(first)) return { ...first, ...named };
  if (positional.length === 2 && typeof first === 'string')
    return { [first.replace(/[{}:]/g, '')]: second!, ...named };
  if (positional.length === 0 && Object.keys(named).length > 0) return named;
  throw invalid('This needs a parameter and a value for it.', `Write it as ${example}.`);
}

function whereIn(draft: RouteDraft, args: TagArgs): void {
  const example = '@whereIn(status, [draft, live])';
  const [name, ...choices] = args.positional;
  const pairs =
    typeof name === 'string' ? { [name]: choices, ...args.named } : pairsOf(args, example);
  for (const [key, value] of Object.entries(pairs)) {
    draft.where.set(
      key,
      some(flatten([value]), example)
        .map(escapeRegex)
        .join('|'),
    );
  }
}

function domain(draft: RouteDraft, args: TagArgs): void {
  const example = "@domain('{tenant}.example.com') or @domain(env='API_HOST', default='localhost')";
  const [env, fallback] = [args.string('env'), args.string('default')];
  if (env === undefined && fallback === undefined)
    return void settings.domain(draft, one(withoutProse(args), example));
  if (env === undefined || !/^\w+$/.test(env) || args.positional.length > 0) {
    throw invalid(
      'This needs a host, or the name of an environment variable.',
      `Write it as ${example}.`,
    );
  }
  if (fallback !== undefined) parseHost(fallback);
  draft.domain = { env, default: fallback };
}

export const constraintTags = [
  tag('where', { params: undefined }, (draft, args) =>
    settings.where(draft, pairsOf(args, "@where(id, '\\d+')")),
  ),
  ...Object.entries(PATTERNS).map(([name, pattern]) =>
    tag(name, {}, (draft, args) => {
      for (const parameter of some(args.values, `@${name}(id)`))
        draft.where.set(parameter, pattern);
    }),
  ),
  tag('whereIn', { params: undefined }, whereIn),
  tag('defaults', { kind: 'setting', params: undefined }, (draft, args) => {
    const defaults = pairsOf(args, '@defaults(page=1)');
    refuseNullDefaults(defaults, args);
    settings.defaults(draft, defaults);
  }),
  tag('domain', { syntax: 'list', params: ['env', 'default'] }, domain),
  tag('scheme', { aliases: ['schemes'], layered: true }, (draft, args) =>
    settings.schemes(draft, args.positional, args.mode),
  ),
  tag('port', { syntax: 'list' }, (draft, args) =>
    settings.port(draft, one(args.values, '@port(8080)')),
  ),
  tag('when', {}, (draft, args) => settings.when(draft, args.positional)),
  tag('priority', { kind: 'setting', syntax: 'list' }, (draft, args) =>
    settings.priority(draft, one(args.values, '@priority(10)')),
  ),
];
