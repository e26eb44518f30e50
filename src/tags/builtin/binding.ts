import type { ArgumentSource } from '../../model/fields.js';
import { kebabCase } from '../../text/words.js';
import type { RouteDraft, Tag, TagArgs } from '../tag.js';
import { invalid, one, some, switchTag, tag } from './define.js';
import { settings } from './keys.js';

/** A tag that names parameters: `(page)`, or `(perPage='per_page')` where the request's name differs. */
function source(
  name: string,
  from: ArgumentSource['from'],
  keyOf: (parameter: string, args: TagArgs) => string | undefined,
): Tag {
  return tag(name, { scope: 'function', kind: 'setting', params: undefined }, (draft, args) => {
    some([...args.values, ...Object.keys(args.named)], `@${name}(parameter)`);
    for (const parameter of args.values)
      draft.arguments.set(parameter, { from, key: keyOf(parameter, args) });
    for (const parameter in args.named) {
      const key = one(args.list(parameter), `@${name}(parameter='key'), with the key in quotes`);
      draft.arguments.set(parameter, {
        from,
        key: key === '*' && from !== 'service' ? undefined : key,
      });
    }
  });
}

const sameName = (parameter: string): string => parameter;

function model(draft: RouteDraft, args: TagArgs): void {
  const mapped = Object.keys(args.named).filter((name) => name.toLowerCase() !== 'key');
  const by = Object.keys(args.named).find((name) => name.toLowerCase() === 'key');
  for (const name of some([...args.values, ...mapped], "@model(post, key='slug')")) {
    draft.arguments.set(name, {
      from: 'model',
      key: args.string(name) ?? name,
      by: by && args.string(by),
    });
  }
}

const PARTS = ['body', 'query', 'params', 'headers'];

function validate(draft: RouteDraft, args: TagArgs): void {
  const example = '@validate(body=CreateUser)';
  if (args.positional.length > 0 && 'body' in args.named)
    throw invalid('The body has two schemas.', `Write it as ${example}.`);
  if (args.positional.length > 0 || Object.keys(args.named).length === 0)
    draft.validate.set('body', one(args.values, example));
  for (const part in args.named) draft.validate.set(part, one(args.list(part), example));
}

export const bindingTags = [
  source('fromRoute', 'params', sameName),
  source('fromQuery', 'query', sameName),
  source('fromHeader', 'headers', kebabCase),
  source('fromCookie', 'cookies', sameName),
  // One name takes the whole body; several take its fields.
  source('fromBody', 'body', (parameter, args) => (args.values.length > 1 ? parameter : undefined)),
  source('inject', 'service', sameName),
  tag('provides', { scope: 'function', kind: 'route', syntax: 'list' }, (draft, args) =>
    draft.provides.add(...some(args.values, '@provides user')),
  ),
  tag('validate', { params: PARTS }, validate),
  tag(
    'transform',
    {},
    (draft, args) => void (draft.transform = one(args.values, '@transform(toPublicUser)')),
  ),
  tag('status', { kind: 'setting', claims: (text) => /^\d{3}$/.test(text) }, (draft, args) =>
    settings.status(draft, one(args.values, '@status(201)')),
  ),

  tag('bind', { kind: 'route' }, (draft, args) =>
    draft.finds.add(...some(args.values, "@bind('user')")),
  ),
  tag('model', { kind: 'setting', params: undefined }, model),
  switchTag('scopeBindings', {}),
  switchTag('withTrashed', { kind: 'setting' }),

  tag('hears', { scope: 'function', kind: 'route', syntax: 'list' }, (draft, args) =>
    draft.events.add(...some(args.values, "@hears('user.registered')")),
  ),
];
