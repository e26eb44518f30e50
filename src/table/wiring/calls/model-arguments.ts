import { InputError } from '../../../base/errors.js';
import { valueOf } from '../../../model/layer.js';
import type { ModelArgument } from '../../../model/route.js';
import type { Finder } from '../../layers/handlers.js';
import { cannotBind, type BindingSite } from './binding-site.js';

/** Binds the parameters that a finder's own tags name. */
type BindTagged = (tagged: Finder['tagged'] & {}, site: BindingSite) => ModelArgument['given'];

/** The model of the route parameter `key`, with all else that its finder gets. */
export function modelFor(key: string, site: BindingSite, bindTagged: BindTagged): ModelArgument {
  const { scope, finders, variables, finding = [] } = site;
  const finder = finders.get(key);
  if (!finder) {
    throw cannotBind(
      `Nothing finds the model for {${key}}.`,
      `Put @bind('${key}') on an exported function, a static method or a class under --path.`,
    );
  }
  if (finding.includes(key)) {
    throw new InputError(
      'cycle',
      `The finder of {${key}} needs a value that in turn needs the model of {${key}}.`,
      'Take one of them out of its @inject or @model.',
    );
  }
  checkUnfilled(finder, site);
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
    parent:
      outer !== undefined && valueOf(scope.scopeBindings)
        ? modelFor(outer, site, bindTagged)
        : undefined,
    given: finder.tagged ? bindTagged(finder.tagged, { ...site, finding: [...finding, key] }) : [],
  };
}

/** In `find(id, user)` without `@inject(user)`, `user` would get the hints, and its provider would not run. */
function checkUnfilled({ parameter, unfilled, place }: Finder, site: BindingSite): void {
  for (const name of unfilled.filter((each) => site.providers.has(each))) {
    const message = `The finder of {${parameter}} has a parameter "${name}", but does not run the provider of that name.`;
    site.problems.warn(
      'unbound-parameter',
      place,
      message,
      `Write @inject(${name}), or rename the parameter.`,
    );
  }
}
