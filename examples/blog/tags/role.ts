import { Tag, type RouteDraft, type TagArgs } from 'docroute';

/** `@role(admin)`: only a signed-in user with one of these roles gets through. */
export class Role extends Tag {
  name = 'role';

  apply(draft: RouteDraft, args: TagArgs): void {
    if (args.values.length === 0)
      draft.report('@role needs a role.', { hint: 'Write @role(admin).' });
    draft.middleware.add('role');
    draft.meta.set('roles', args.values);
  }
}
