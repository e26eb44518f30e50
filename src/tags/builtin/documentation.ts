import { isRecord } from '../../base/collections.js';
import { flatten } from '../syntax/lists.js';
import type { RouteDraft, TagArgs } from '../tag.js';
import { invalid, isOn, never, some, tag } from './define.js';
import { settings } from './keys.js';

function meta(draft: RouteDraft, { mode, named, positional }: TagArgs): void {
  const maps = positional.filter(isRecord);
  const keys = flatten(positional.filter((value) => !isRecord(value)));
  const entries = [...maps, named].flatMap(
    (map) => Object.entries(map as object) as [string, unknown][],
  );
  if (keys.length + entries.length === 0)
    throw invalid('A value is missing.', 'Write it as @meta(key=value).');
  for (const key of keys) {
    if (mode === 'remove') draft.meta.delete(key);
    else draft.meta.set(key, true);
  }
  for (const [key, value] of entries) draft.meta[mode === 'replace' ? 'set' : mode](key, value);
}

const prose = { kind: 'documentation', syntax: 'text' };

export const noteTags = [
  tag('des', { ...prose, aliases: ['desc', 'description'] }, (draft, args) => {
    if (args.values.length > 0) draft.description = args.values.join(', ');
  }),
  tag('summary', prose, (draft, args) => {
    if (args.values.length > 0) draft.summary = args.values.join(', ');
  }),
  // Text after `@deprecated` is the reason, or what to use instead.
  tag('deprecated', prose, (draft, args) => {
    draft.deprecated = !/^false$/i.test(args.values.join());
  }),
  tag('hidden', { ...prose, layered: true }, (draft, args) => {
    draft.hidden = args.mode !== 'remove' && isOn('hidden', draft, args);
  }),
  // Other tools have a tag of this name too, so one without a status is left to them.
  tag('response', { ...prose, layered: true }, (draft, args) => {
    if (args.mode !== 'remove') draft.responses.add(args.text.trim());
  }),
  tag('access', prose, (draft, args) => void (draft.access = args.values[0])),
  tag(
    'name',
    {
      kind: 'documentation',
      claims: (text, { name }) => /^(['"]?)[\p{L}\p{N}._-]+\1$/u.test(text) && text !== name,
    },
    (draft, args) => void settings.name(draft, args.positional),
  ),

  tag('meta', { kind: 'guard', params: undefined, layered: true }, meta),
  tag('flag', { kind: 'guard', layered: true }, meta),
  tag('tag', { kind: 'setting', layered: true, claims: never }, (draft, args) =>
    draft.meta[args.mode === 'remove' ? 'remove' : 'add'](
      'tags',
      ...some(args.values, '@tag(users)'),
    ),
  ),
];
