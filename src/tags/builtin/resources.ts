import { createRequire } from 'node:module';
import type pluralize from 'pluralize';
import { isRecord } from '../../base/collections.js';
import { suggest } from '../../text/suggest.js';
import { asText } from '../syntax/arguments.js';
import type { RouteDraft, TagArgs } from '../tag.js';
import { invalid, one, tag } from './define.js';
import { entriesOf } from './keys.js';

interface Action {
  methods: string[];
  /** The action is on one item, as `show` is, so its path has the item's parameter. */
  item?: true;
  suffix?: string;
}

const ACTIONS: Record<string, Action> = {
  index: { methods: ['GET'] },
  create: { methods: ['GET'], suffix: '/create' },
  store: { methods: ['POST'] },
  show: { methods: ['GET'], item: true },
  edit: { methods: ['GET'], item: true, suffix: '/edit' },
  update: { methods: ['PUT', 'PATCH'], item: true },
  destroy: { methods: ['DELETE'], item: true },
};

function singular(word: string): string {
  return (createRequire(import.meta.url)('pluralize') as typeof pluralize).singular(word);
}

/** Checks that each name is one of `known`. */
function among(names: string[], known: string[], what: string): string[] {
  const odd = names.find((name) => !known.includes(name));
  if (odd !== undefined) throw invalid(`"${odd}" is not ${what}.`, suggest(odd, known));
  return names;
}

function declareResource(draft: RouteDraft, args: TagArgs, offered: string[]): void {
  const folders = one(args.values, "@resource('photos')").split('/').filter(Boolean);
  const nesting = folders.pop()?.split('.') ?? [''];
  if (nesting.some((name) => !/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name))) {
    throw invalid(
      `"${args.values[0]}" is not the name of a resource.`,
      "Write it as @resource('photos') or @resource('photos.comments').",
    );
  }

  const actionsIn = (key: string): string[] =>
    among(
      args.list(key).map((name) => name.replace(/[{}]/g, '')),
      offered,
      'an action of this resource',
    );
  const [only, except] = [actionsIn('only'), actionsIn('except')];
  const { names = {}, parameters = {} } = args.named;
  const byAction = isRecord(names) || asText(names).includes('=');
  const renamed = new Map(byAction ? entriesOf(names, "names={index: 'photos.all'}") : []);
  const parameterNames = new Map(entriesOf(parameters, "parameters={photos: 'id'}"));
  among([...renamed.keys()], offered, 'an action of this resource');
  among([...parameterNames.keys()], nesting, 'a part of this resource');
  const shallow = /^true$/i.test(args.string('shallow') ?? '');
  among([args.string('shallow')?.toLowerCase() ?? 'true'], ['true', 'false'], 'true or false');

  const parameterOf = (name: string): { text: string; key?: string } => {
    const text = asText(parameterNames.get(name) ?? singular(name).replaceAll('-', '_'));
    // In `post:slug`, the word after the colon is the model's key. Anything but a word is a
    // pattern, as in a path.
    const [, parameter, key] = /^([^:]+):([\p{L}_][\p{L}\p{N}_]*)$/u.exec(text) ?? [];
    return { text: parameter ?? text, key };
  };

  draft.eachHandler((handler) => {
    const { name } = handler.subject;
    if (
      !offered.includes(name) ||
      except.includes(name) ||
      ('only' in args.named && !only.includes(name))
    )
      return;
    const { methods, item, suffix = '' } = ACTIONS[name]!;
    const parts = shallow && item ? nesting.slice(-1) : nesting;
    const steps = parts.flatMap((part) => [part, `{${parameterOf(part).text}}`]);
    const route = handler.addRoute();
    route.methods.replace(...methods);
    route.paths.add(`/${[...folders, ...(item ? steps : steps.slice(0, -1))].join('/')}${suffix}`);
    if (item) route.idParameter = /^[^:<?*]*/.exec(parameterOf(parts.at(-1)!).text)![0];
    for (const { text, key } of parts.map(parameterOf)) if (key) route.modelKeys.set(text, key);
    route.name =
      handler.name ??
      asText(renamed.get(name) ?? `${byAction ? parts.join('.') : asText(names)}.${name}`);
  });
}

const members = {
  scope: 'class',
  kind: 'route',
  syntax: 'list',
  params: ['only', 'except', 'names', 'parameters', 'shallow'],
};

export const resourceTags = [
  tag('resource', members, (draft, args) => declareResource(draft, args, Object.keys(ACTIONS))),
  tag('apiResource', members, (draft, args) =>
    declareResource(
      draft,
      args,
      Object.keys(ACTIONS).filter((name) => !ACTIONS[name]!.suffix),
    ),
  ),
];
