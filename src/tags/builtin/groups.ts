import { isSourceFile, stemOf } from '../../text/words.js';
import type { RouteDraft, TagArgs, TagSubject } from '../tag.js';
import { invalid, never, one, some, tag, withoutProse } from './define.js';
import { applyKeys, keysFor, settings } from './keys.js';

/**
 * Whether a bare `@file` names an output file. JSDoc's own `@file` is followed by a sentence, or by
 * the source file's name.
 */
function namesOutputFile(text: string, { file }: TagSubject): boolean {
  const base = text.split('/').at(-1)!;
  const isOwnName = isSourceFile(base) && stemOf(base) === stemOf(file.split('/').at(-1)!);
  return /^\S+$/.test(text) && !isOwnName && /[\p{L}\p{N}'"]$/u.test(text);
}

function declareGroup(draft: RouteDraft, args: TagArgs): void {
  const { values } = args;
  const group = draft.addGroup();
  if (values.length > 1) {
    throw invalid(
      `@group has one prefix, but "${values[1]}" follows "${values[0]}".`,
      "Name other values, as in middleware='auth'. Repeat @group for a second prefix.",
    );
  }
  if (values.length > 0) group.prefix[args.mode](...values);
  applyKeys(group, args);
}

export const groupTags = [
  tag(
    'group',
    {
      aliases: ['controller'],
      scope: 'class',
      syntax: 'list',
      layered: true,
      params: keysFor(
        'prefix',
        'middleware',
        'withoutMiddleware',
        'method',
        'name',
        'domain',
        'parent',
        'version',
        'env',
        'where',
      ),
      claims: (text) => /^['"]?\/|\w\s*=/.test(text),
    },
    declareGroup,
  ),

  tag('prefix', { kind: 'setting', syntax: 'list', layered: true }, (draft, args) => {
    const { values } = args;
    if (values[0]?.startsWith('/') === false) withoutProse(args);
    draft.prefix[args.mode](...(values.length > 0 ? values : ['']));
  }),

  tag(
    'file',
    { scope: 'class', kind: 'setting', layered: true, claims: namesOutputFile },
    (draft, args) => draft.file[args.mode](one(args.values, '@file(api)')),
  ),

  tag('env', { syntax: 'list', layered: true }, (draft, args) =>
    settings.env(draft, withoutProse(args), args.mode),
  ),

  tag('version', { kind: 'setting', layered: true, claims: never }, (draft, args) =>
    settings.version(draft, some(args.values, '@version(v1)'), args.mode),
  ),
];
