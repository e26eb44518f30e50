import { isRecord } from '../../base/collections.js';
import type { Literal } from '../../model/expression.js';
import type { Mode } from '../../model/layer.js';
import { ALL_METHODS, parseMethods } from '../../model/methods.js';
import { parsePattern } from '../../model/path/pattern.js';
import { parseHost } from '../../model/path/syntax.js';
import { suggest } from '../../text/suggest.js';
import { asText, isNull } from '../syntax/arguments.js';
import { flatten } from '../syntax/lists.js';
import type { RouteDraft, TagArgs } from '../tag.js';
import { invalid, one, some, withoutBraces } from './define.js';

type Setter = (draft: RouteDraft, value: Literal, mode: Mode) => void;

const listOf = (value: Literal, example: string): string[] => some(flatten([value]), example);

export function toMethods(values: string[]): string[] {
  return values.flatMap((value) => {
    const methods = parseMethods(value);
    if (methods) return methods;
    throw invalid(
      `"${value}" is not an HTTP method that docroute serves.`,
      suggest(value, ALL_METHODS),
    );
  });
}

function toInteger(value: Literal, what: string, min: number, max: number): number {
  const text = asText(value);
  const number = Number(text);
  if (/^[+-]?\d+$/.test(text) && number >= min && number <= max) return number;
  throw invalid(`"${text}" is not a ${what}.`, `Write a whole number from ${min} to ${max}.`);
}

/** The pairs of `{id: 1}`, and of `'id=1'`. */
export function entriesOf(value: Literal, example: string): [string, Literal][] {
  if (isRecord(value)) return Object.entries(value);
  return flatten([value]).map((item) => {
    const [, key, text] = /^\{?([\w$-]+)\s*(?:=>|[=:])\s*(.*?)$/s.exec(item) ?? [];
    if (key === undefined) throw invalid(`"${item}" has no key.`, `Write it as ${example}.`);
    return [key, item.startsWith('{') ? text!.slice(0, -1) : text!];
  });
}

function plain(value: Literal, what: string): string {
  if (typeof value !== 'object') return String(value);
  throw invalid(`${JSON.stringify(value)} cannot be ${what}.`, 'Put the value in quotes.');
}

/**
 * How each setting changes a draft. The same function serves the setting's own tag and its key in a
 * route tag.
 */
export const settings = {
  path: (draft, value) => draft.paths.add(...flatten([value])),
  method: (draft, value, mode) => draft.methods[mode](...toMethods(listOf(value, 'GET, POST'))),
  prefix: (draft, value, mode) => draft.prefix[mode](...flatten([value])),
  name: (draft, value) => (draft.name = one(flatten([value]), "name='users.show'")),
  middleware: (draft, value, mode) => {
    const names = flatten([value]).filter(Boolean).map(withoutBraces);
    draft.middleware[mode === 'remove' ? 'remove' : 'add'](...names);
  },
  withoutMiddleware: (draft, value) =>
    draft.middleware.remove(...listOf(value, "withoutMiddleware='auth'")),
  noPrefix: (draft, value) => {
    if (!/^(?:true|false)$/i.test(asText(value)))
      throw invalid(`"${asText(value)}" is not true or false.`, 'Write noPrefix=true.');
    draft.noPrefix = /true/i.test(asText(value));
  },
  domain: (draft, value) => {
    const host = plain(value, 'a host');
    parseHost(host);
    draft.domain = host;
  },
  where: (draft, value) => {
    for (const [name, pattern] of entriesOf(value, "where={id: '\\d+'}"))
      draft.where.set(name, parsePattern(plain(pattern, 'a pattern')));
  },
  defaults: (draft, value) => {
    for (const [name, text] of entriesOf(value, 'defaults={page: 1}'))
      draft.defaults.set(name, plain(text, 'a default'));
  },
  schemes: (draft, value, mode) => {
    const schemes = listOf(value, 'https').flatMap((text) =>
      text.toLowerCase().replace(/[{}]/g, '').split('|'),
    );
    const odd = schemes.find((scheme) => scheme !== 'http' && scheme !== 'https');
    if (odd !== undefined) throw invalid(`"${odd}" is not a scheme.`, 'Write http or https.');
    draft.schemes[mode](...schemes);
  },
  env: (draft, value, mode) => {
    const names = listOf(value, '@env(local)').flatMap((text) => text.split('|'));
    const odd = names.find((name) => !/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*(?<!\.)$/u.test(name));
    if (odd !== undefined)
      throw invalid(
        `"${odd}" is not the name of an environment.`,
        'List the environments that have the route: @env(local, develop).',
      );
    draft.env[mode](...names.map((name) => name.toLowerCase()));
  },
  version: (draft, value, mode) => draft.versions[mode](...listOf(value, '@version(v1)')),
  when: (draft, value) => draft.when.add(...listOf(value, '@when(isAjax)')),
  parent: (draft, value) => (draft.parent = one(flatten([value]), 'parent=admin')),
  group: (draft, value) => (draft.group = one(flatten([value]), 'group=admin')),
  port: (draft, value) => (draft.port = toInteger(value, 'port', 1, 65535)),
  priority: (draft, value) => (draft.priority = toInteger(value, 'priority', -1e9, 1e9)),
  status: (draft, value) => (draft.status = toInteger(value, 'status', 200, 599)),
  summary: (draft, value) => (draft.summary = asText(value)),
  description: (draft, value) => (draft.description = asText(value)),
  tags: (draft, value) => draft.meta.add('tags', ...listOf(value, '@tag(users)')),
} satisfies Record<string, Setter>;

export type Setting = keyof typeof settings;

const SYNONYMS: Record<string, Setting> = {
  uri: 'path',
  methods: 'method',
  as: 'name',
  no_prefix: 'noPrefix',
  host: 'domain',
  requirements: 'where',
  scheme: 'schemes',
};

/** The keys for some settings, with their synonyms. */
export function keysFor(...names: Setting[]): string[] {
  return [
    ...names,
    ...Object.keys(SYNONYMS).filter((synonym) => names.includes(SYNONYMS[synonym]!)),
  ];
}

export function applyKeys(draft: RouteDraft, args: TagArgs): void {
  for (const [key, value] of Object.entries(args.named)) {
    if (key === 'defaults') refuseNullDefaults(value, args);
    if (!isNull(value, args)) settings[SYNONYMS[key] ?? (key as Setting)](draft, value, args.mode);
  }
}

/** In Symfony a default of `null` makes a parameter optional. Here it would be the text "null". */
export function refuseNullDefaults(defaults: Literal, args: TagArgs): void {
  for (const [name, value] of isRecord(defaults) ? Object.entries(defaults) : []) {
    if (!isNull(value, args)) continue;
    throw invalid(
      `The default of {${name}} would be the text "null".`,
      `Write {${name}?} in the path, with no default. For the text, put it in quotes.`,
    );
  }
}
