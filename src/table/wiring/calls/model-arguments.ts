import { valueOf } from '../../../model/layer.js';
import type { ModelArgument } from '../../../model/route.js';
import { cannotBind, type BindingSite } from './binding-site.js';

/** The model of the route parameter `key`, with the hints that its finder gets. */
export function modelFor(key: string, site: BindingSite): ModelArgument {
  const { scope, finders, variables } = site;
  const finder = finders.get(key);
  if (!finder) {
    throw cannotBind(
      `Nothing finds the model for {${key}}.`,
      `Put @bind('${key}') on an exported function, a static method or a class under --path.`,
    );
  }
  const tagged = scope.arguments?.findLast(
    ({ value }) => value.from === 'model' && value.key === key && value.by !== undefined,
  );
  const by = tagged?.value.by ?? scope.modelKeys?.findLast((edit) => edit.key === key)?.value;
  const outer = variables
    .slice(0, Math.max(0, variables.indexOf(key)))
    .findLast((name) => finders.has(name));
  return {
    from: 'model',
    key,
    finder: finder.callable,
    ...finder.contract,
    hints: { key: by, withTrashed: valueOf(scope.withTrashed) || undefined },
    parent: outer !== undefined && valueOf(scope.scopeBindings) ? modelFor(outer, site) : undefined,
  };
}
