import { Tag, type RouteDraft, type TagArgs, type TagSubject } from 'docroute';

export class Role extends Tag {
  name = 'role';
  aliases = ['roles'];

  claims(text: string, subject: TagSubject): boolean {
    return text !== subject.name;
  }

  apply(draft: RouteDraft, args: TagArgs): void {
    draft.middleware.add('auth', 'hasRole');
    draft.meta.add('roles', ...args.values);
  }
}

export class Webhook extends Tag {
  name = 'webhook';
  scope = 'function';
  kind = 'route';
  syntax = 'list';
  params = ['event'];

  apply(draft: RouteDraft, args: TagArgs): void {
    if (args.values.length !== 1) return draft.report('@webhook needs one sender.');
    const route = draft.addRoute();
    route.methods.replace('POST');
    route.paths.add(`/hooks/${args.values[0]}/${args.string('event') ?? 'any'}`);
    route.status = 202;
  }
}
