import { objectNamed } from '../../../model/frameworks/objects.js';
import type { ArgumentSource } from '../../../model/fields.js';
import { withNested } from '../../../model/listing.js';
import type { Place } from '../../../model/problem.js';
import type { Argument, ModelArgument, ProvidedArgument } from '../../../model/route.js';
import { suggest } from '../../../text/suggest.js';
import type { Provider } from '../../layers/handlers.js';
import { tagFor, type Tagged } from './argument-tags.js';
import { cannotBind, isOwn, routeKeyFor, placeOf, type BindingSite } from './binding-site.js';
import { serviceArgument } from './injections.js';
import { modelFor } from './model-arguments.js';
import { kindOf } from './parameter-kinds.js';
import { typedParameters, type TypedParameter } from './parameter-types.js';
import { unfilled } from './unfilled.js';
import { checkPresence, valueArgument } from './value-arguments.js';
import { partNamed, wantsBinding } from './wants-binding.js';

/**
 * Where each of a handler's arguments comes from. Undefined for a handler that takes the
 * framework's own, such as `(req, res)`.
 */
export function bindArguments(site: BindingSite): Argument[] | undefined {
  const tagged = tagsFor(site);
  return tagged.length > 0 || wantsBinding(site) ? bindAll(tagged, site) : undefined;
}

function bindAll(tagged: Tagged[], site: BindingSite): Argument[] {
  const { handler, problems } = site;
  const place = placeOf(handler);
  if (!handler.current.member.parameters) {
    problems.error(
      'unbound-parameter',
      place,
      `The parameters of ${handler.action} cannot be read, so they cannot be bound.`,
      'Write the function in place.',
    );
    return [];
  }

  const used = new Set<string | undefined>();
  const bound: Argument[] = [];
  site.parameters().forEach((parameter, index) => {
    for (const part of partsOf(parameter, site)) {
      const edit = tagFor(part.name, tagged);
      const isPassedOver =
        edit && isClassModel(edit, site) && part.type?.kind !== 'unknown' && part.type;
      if (!isPassedOver) used.add(edit?.key);
      const argument = problems.attempt(edit?.place ?? place, () =>
        bind(part, isPassedOver ? undefined : edit, site),
      );
      if (!argument) continue;
      bound.push(part === parameter ? argument : { ...argument, into: { index, key: part.name } });
    }
  });
  for (const edit of tagged) if (!used.has(edit.key)) bound.push(...leftOver(edit, site));
  return [...bound, ...findersProviders(bound)];
}

/** The providers that only finders inject. They run with the others, before any value is checked. */
function findersProviders(bound: Argument[]): Argument[] {
  const tokens = new Set(bound.map((each) => each.from === 'provider' && each.key));
  return withNested(bound.filter(({ from }) => from === 'model')).flatMap((model) =>
    model.from !== 'model'
      ? []
      : model.given.flatMap(({ argument }) => {
          if (argument.from !== 'provider' || tokens.has(argument.key)) return [];
          tokens.add(argument.key);
          return { ...argument, isUnused: true as const };
        }),
  );
}

function bindFinder(
  finder: Pick<Provider, 'handler' | 'tags'>,
  outer: BindingSite,
): ModelArgument['given'] {
  const site = siteOf(finder, outer);
  const used = new Set<Tagged>();
  const given = site.parameters().flatMap((parameter, index) =>
    (parameter.keys ?? [parameter]).flatMap((part) => {
      const edit = tagFor(part.name, finder.tags);
      if (!edit) return [];
      used.add(edit);
      const argument = site.problems.attempt(edit.place, () => bind(part, edit, site));
      return argument ? { index, key: part === parameter ? undefined : part.name, argument } : [];
    }),
  );
  for (const edit of finder.tags) if (!used.has(edit)) leftOver(edit, site);
  return given;
}

function isClassModel(edit: Tagged, { handler }: BindingSite): boolean {
  return edit.value.from === 'model' && !isOwn(edit, handler);
}

/** The tags that name arguments. A class's `@model` counts only on the routes with its parameter. */
function tagsFor(site: BindingSite): Tagged[] {
  return (site.scope.arguments ?? []).filter((edit) => {
    if (!isClassModel(edit, site)) return true;
    const key = edit.value.key ?? edit.key!;
    const applies = site.variables.includes(key);
    site.problems.expect(edit.place, `model ${key}`, applies, () => ({
      code: 'unknown-parameter',
      message: `No route under this tag has a parameter {${key}}.`,
      hint: suggest(key, site.variables, `Add {${key}} to a path, or remove the tag.`),
    }));
    return applies;
  });
}

/** A destructured parameter binds by its keys, unless it is one of the framework's objects. */
function partsOf(parameter: TypedParameter, site: BindingSite): TypedParameter[] {
  const { keys } = parameter;
  if (!keys?.length) return [parameter];
  const isImported = !parameter.declared?.startsWith('{');
  const kind = isImported && kindOf(parameter, site.handler.current.file, site.sources);
  const isNamed = ({ name }: TypedParameter): boolean =>
    routeKeyFor(name, site) !== undefined ||
    !!site.scope.arguments?.some(({ key }) => key === name);
  return kind && kind !== 'data' && !keys.every(isNamed) ? [parameter] : keys;
}

/** Handles a tag such as `@fromQuery(page)` where the handler has no parameter of that name. */
function leftOver(edit: Tagged, site: BindingSite): Argument[] {
  const { handler, problems } = site;
  const { key: name = '', value } = edit;
  if (value.from === 'model' && site.routeKeys.includes(value.key ?? name)) {
    // The model has to exist even so. The handler ignores the extra argument.
    const model = problems.attempt(edit.place, () => modelFor(value.key ?? name, site, bindFinder));
    return model ? [{ ...model, isUnused: true }] : [];
  }
  // An override may leave out a parameter that its parent's tags name.
  if (handler.layers.at(-1)!.edits.includes(edit)) {
    const names = site.parameters().flatMap((parameter) => parameter.keys ?? parameter);
    problems.error(
      'unbound-parameter',
      edit.place,
      `${handler.action} has no parameter "${name}".`,
      suggest(
        name,
        names.map((parameter) => parameter.name),
        'Add it to the handler.',
      ),
    );
  }
  return [];
}

/** Where a parameter that no tag names gets its value, going by its name and then by its type. */
function sourceOf(parameter: TypedParameter, site: BindingSite): ArgumentSource | Argument {
  const { name, declared } = parameter;
  const { handler, sources } = site;
  const key = routeKeyFor(name, site);
  // A parameter `response` or `next` gets the route parameter of that name, if there is one. Short
  // names such as `req` always mean the framework's objects.
  const isObject = objectNamed(name) && (key === undefined || !/response|next/.test(name));
  if (declared === 'AbortSignal') return { from: 'signal' };
  const part = key === undefined ? partNamed(name) : undefined;
  if (part) return { from: part };
  const kind =
    isObject || key === undefined ? kindOf(parameter, handler.current.file, sources) : 'data';
  if (isObject && kind && kind !== 'data') return { from: kind };
  if (key !== undefined) return { from: 'params', key };
  if (kind && kind !== 'data' && !declared?.startsWith('{')) return { from: kind };
  if (name === '') {
    throw cannotBind(
      `${handler.action} has a rest parameter or a pattern whose keys cannot be bound.`,
      'Give each value a parameter or a key of its own.',
    );
  }
  throw unfilled(parameter, site);
}

function bind(parameter: TypedParameter, tagged: Tagged | undefined, site: BindingSite): Argument {
  const source = tagged?.value ?? sourceOf(parameter, site);
  const { from } = source;
  if (
    from === 'request' ||
    from === 'response' ||
    from === 'context' ||
    from === 'next' ||
    from === 'signal'
  )
    return { from };
  const { key } = source as ArgumentSource;
  const { name, type } = parameter;
  if (from === 'service') {
    const provider = site.providers.get(key ?? name);
    if (!provider) return serviceArgument(parameter, key ?? name, tagged!.place, site);
    const mayBeNull = /(?:^|\|)\s*null\s*(?:\||$)|^\?/.test(parameter.declared ?? '');
    return { ...bindProvider(provider, parameter.optional, tagged!.place, site), mayBeNull };
  }
  if ((from === 'params' || from === 'model') && key !== undefined) {
    // `user: string` gets the route parameter's text and not the model from its finder, and so does
    // a resource's `id`.
    const isId = !tagged && name.replace(/^_/, '') !== key.replace(/^_/, '');
    const wantsModel = site.finders.has(key) && !isId && (!type || type.kind === 'unknown');
    const isModel = from === 'model' || wantsModel;
    const optional = checkPresence(parameter, key, isModel, site);
    if (isModel) return modelFor(key, site, bindFinder);
    const own = optional === parameter.optional ? parameter : { ...parameter, optional };
    return valueArgument(own, from, key, site);
  }
  return valueArgument(parameter, from as 'body', key, site, !tagged);
}

/** The site of a provider or a finder, whose own parameters are bound on the route of `outer`. */
function siteOf(
  { handler, tags }: Pick<Provider, 'handler' | 'tags'>,
  outer: BindingSite,
): BindingSite {
  const parameters = typedParameters(handler, outer.sources);
  // It serves many routes, so it may ask for a route parameter that only some have.
  const asked = tags.flatMap(({ value }) => (value.from === 'params' && value.key) || []);
  return {
    ...outer,
    handler,
    parameters: () => parameters,
    scope: { ...outer.scope, arguments: tags },
    routeKeys: [...outer.routeKeys, ...asked],
  };
}

/** How a provider is called on one route. `place` is that of the tag that asks for it. */
export function bindProvider(
  provider: Provider,
  mayBeAbsent: boolean,
  place: Place,
  site: BindingSite,
): ProvidedArgument {
  const { token, handler, tags } = provider;
  const bound = bindAll(tags, siteOf(provider, site));
  // A provider whose only parameter is `req` gets what the framework passes first, which on Koa and
  // Hono is the context.
  const isLone = bound.length === 1 && bound[0]!.from === 'request';
  return {
    from: 'provider',
    key: token,
    provider: handler.callable,
    arguments:
      isLone && !handler.current.member.behaviour?.readsRequest ? [{ from: 'context' }] : bound,
    mayBeAbsent,
    place,
  };
}
