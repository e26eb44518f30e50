import type { RouteDraft, TagArgs } from '../tag.js';
import { some, tag, withoutBraces } from './define.js';

function change(
  draft: RouteDraft,
  args: TagArgs,
  action: 'add' | 'remove',
  onRequest?: true,
): void {
  const names = some(args.values, '@middleware(auth, audit)').map(withoutBraces);
  const handlers = (key: string): string[] | undefined =>
    key in args.named
      ? some(args.list(key), `${key}=[store, update]`).map((name) => name.replace(/[{}]/g, ''))
      : undefined;
  const how = { only: handlers('only'), except: handlers('except'), onRequest };
  draft.middleware[action](...names, how);
}

const params = ['only', 'except'];

export const middlewareTags = [
  tag('middleware', { params, layered: true }, (draft, args) =>
    change(draft, args, args.mode === 'remove' ? 'remove' : 'add'),
  ),
  tag('withoutMiddleware', { params, kind: 'setting' }, (draft, args) =>
    change(draft, args, 'remove'),
  ),
  tag('onRequest', { params }, (draft, args) => change(draft, args, 'add', true)),
  tag('routeOptions', { syntax: 'text' }, (draft, args) => draft.routeOptions.add(args.text)),
];
