import { objectNamed } from '../../../model/frameworks/objects.js';
import type { ArgumentSource } from '../../../model/fields.js';
import type { Edit } from '../../../model/layer.js';
import type { Argument } from '../../../model/route.js';
import { suggest } from '../../../text/suggest.js';
import { cannotBind, isOwn, routeKeyFor, placeOf, type BindingSite } from './binding-site.js';
import { modelFor } from './model-arguments.js';
import { kindOf } from './parameter-kinds.js';
import { typedParameters, type TypedParameter } from './parameter-types.js';
import { checkPresence, valueArgument } from './value-arguments.js';
import { partNamed, wantsBinding } from './wants-binding.js';

type Tagged = Edit<'arguments'>;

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
      const edit = tagged.findLast(({ key }) => key === part.name || `_${key}` === part.name);
      const isPassedOver =
        edit && isClassModel(edit, site) && part.type?.kind !== 'unknown' && part.type;
      if (!isPassedOver) used.add(edit?.key);
      const argument = problems.attempt(edit?.place ?? place, () =>
        bind(part, isPassedOver ? undefined : edit?.value, site),
      );
      if (!argument) continue;
      bound.push(part === parameter ? argument : { ...argument, into: { index, key: part.name } });
    }
  });
  for (const edit of tagged) if (!used.has(edit.key)) bound.push(...leftOver(edit, site));
  return bound;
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
    const model = problems.attempt(edit.place, () => modelFor(value.key ?? name, site));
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
  const { handler, route, routeKeys, sources } = site;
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
  const hasBody = route.methods.some((method) => method !== 'GET' && method !== 'HEAD');
  const tags = `${hasBody ? `@fromBody(${name}), ` : ''}@fromQuery(${name}), @fromHeader(${name}) or @inject(${name})`;
  throw cannotBind(
    site.parameters().includes(parameter)
      ? `Nothing gives ${handler.action} its parameter "${name}".`
      : `Nothing gives ${handler.action} the key "${name}" of its destructured parameter.`,
    suggest(
      name,
      routeKeys,
      `Write ${tags}, or name it after a route parameter. For a part of the request name it ${hasBody ? 'body or ' : ''}query, and for all of it req.`,
    ),
  );
}

function bind(
  parameter: TypedParameter,
  tagged: ArgumentSource | undefined,
  site: BindingSite,
): Argument {
  const source = tagged ?? sourceOf(parameter, site);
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
  if (from === 'service') return injected(parameter, key ?? name, site);
  if ((from === 'params' || from === 'model') && key !== undefined) {
    // `user: string` gets the route parameter's text and not the model from its finder, and so does
    // a resource's `id`.
    const isId = !tagged && name.replace(/^_/, '') !== key.replace(/^_/, '');
    const wantsModel = site.finders.has(key) && !isId && (!type || type.kind === 'unknown');
    const isModel = from === 'model' || wantsModel;
    const optional = checkPresence(parameter, key, isModel, site);
    if (isModel) return modelFor(key, site);
    const own = optional === parameter.optional ? parameter : { ...parameter, optional };
    return valueArgument(own, from, key, site);
  }
  return valueArgument(parameter, from as 'body', key, site, !tagged);
}

/** The value of a token: from its provider, whose own parameters are bound on this route, or else from `services`. */
function injected(
  { optional, declared }: TypedParameter,
  token: string,
  site: BindingSite,
): Argument {
  const provider = site.providers.get(token);
  if (!provider) {
    const isUntyped = /^(?:any|unknown)$/.test(declared ?? 'any');
    return {
      from: 'service',
      key: token,
      need: optional ? 'optional' : isUntyped ? 'untyped' : undefined,
    };
  }
  const { handler, tags } = provider;
  const parameters = typedParameters(handler, site.sources);
  // A provider serves many routes, so it may ask for a route parameter that only some have.
  const asked = tags.flatMap(({ value }) => (value.from === 'params' && value.key) || []);
  const bound = bindAll(tags, {
    ...site,
    handler,
    parameters: () => parameters,
    scope: { ...site.scope, arguments: tags },
    routeKeys: [...site.routeKeys, ...asked],
  });
  // A provider whose only parameter is `req` gets what the framework passes first, which on Koa and
  // Hono is the context.
  const isLone = bound.length === 1 && bound[0]!.from === 'request';
  return {
    from: 'provider',
    key: token,
    provider: handler.callable,
    arguments:
      isLone && !handler.current.member.behaviour?.readsRequest ? [{ from: 'context' }] : bound,
    mayBeAbsent: optional,
  };
}
