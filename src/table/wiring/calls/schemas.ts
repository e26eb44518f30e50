import type { Edit } from '../../../model/layer.js';
import type { Callable, RequestPart } from '../../../model/route.js';
import { entriesOf } from '../../layers/merged-settings.js';
import { isOwn, type BindingSite } from './binding-site.js';

/** Requests of these methods come without a body, as a rule. */
const BODILESS = ['GET', 'HEAD', 'OPTIONS', 'TRACE', 'DELETE'];

/** Gives a route the schemas of its `@validate` tags. */
export function attachSchemas(
  { route, scope, handler, problems }: BindingSite,
  find: (edit: Edit<'validate'>) => Callable | undefined,
): void {
  const edits = entriesOf(scope.validate);
  const schemas = new Map([...edits].map(([part, edit]) => [part as RequestPart, find(edit)]));
  for (const [part, { value, place }] of edits) {
    if (!schemas.get(part as RequestPart)?.construct) continue;
    problems.error(
      'unknown-schema',
      place,
      `The schema ${value} belongs to an instance, but schemas are needed before any is built.`,
      'Make it static, or export it as a constant.',
    );
  }

  const body = edits.get('body');
  const bodyIn = route.methods.filter((method) => !BODILESS.includes(method));
  if (body && bodyIn.length < route.methods.length) {
    const parameters = handler.current.member.parameters ?? [];
    const isAskedFor =
      isOwn(body, handler) ||
      parameters.some(({ name }) => name === 'body') ||
      scope.arguments?.some(({ value }) => value.from === 'body');
    // A body that a DELETE does bring is still checked, since the handler may read it.
    if (bodyIn.length > 0 || (!isAskedFor && route.methods.includes('DELETE')))
      route.bodyIn = bodyIn;
    else if (!isAskedFor) schemas.delete('body');
  }
  if (schemas.size > 0) route.validate = Object.fromEntries(schemas);
}
