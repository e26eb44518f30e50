import { InputError } from '../../base/errors.js';
import type { ArgumentSource } from '../../model/fields.js';
import { valueOf, type Edit, type Scope } from '../../model/layer.js';
import type { Problems } from '../../model/problem.js';
import type { Argument, Finder, ModelArgument, RequestPart } from '../../model/route.js';
import type { Parameter } from '../../model/source.js';
import { suggest } from '../../text/suggest.js';
import { isPlainType } from '../../types/written-type.js';
import type { DraftedHandler } from '../layers/drafting.js';
import type { TypedParameter } from './parameter-types.js';

/** What the arguments of one route's handler can come from. */
export interface BindingSite {
  handler: DraftedHandler;
  parameters(): TypedParameter[];
  scope: Scope;
  /** This route's parameters, host first, in order. */
  variables: string[];
  /** The parameters and defaults of all the handler's routes. */
  offered: readonly string[];
  defaults: Record<string, string> | undefined;
  validated: Partial<Record<RequestPart, unknown>> | undefined;
  finders: ReadonlyMap<string, Finder>;
  problems: Problems;
}

const OBJECTS = new Map<string, 'request' | 'response' | 'context'>([
  ['req', 'request'],
  ['request', 'request'],
  ['res', 'response'],
  ['reply', 'response'],
  ['ctx', 'context'],
  ['c', 'context'],
]);

/** `request: string` is no framework's request. */
function objectFor(name: string, type: string | undefined): ReturnType<typeof OBJECTS.get> {
  const object = OBJECTS.get(name[0] === '_' ? name.slice(1) : name);
  return object && !isPlainType(type) ? object : undefined;
}

/** The route parameter or default that a parameter is named after. An unused one may start with `_`. */
function offeredAs(name: string, { offered }: BindingSite): string | undefined {
  return offered.find((key) => name === key || name === `_${key}`);
}

function cannotBind(message: string, hint: string): InputError {
  return new InputError('unbound-parameter', message, hint);
}

/** The arguments of a handler that has its return value sent; undefined for any other handler. */
export function bindArguments(site: BindingSite): Argument[] | undefined {
  const { handler, scope, problems } = site;
  const { member, file } = handler.current;
  const tagged = scope.arguments ?? [];
  const declared = member.parameters;
  if (tagged.length === 0) {
    if (declared?.length === 0 && !member.wrapped) return [];
    const isOffered = ({ name, type }: Parameter): boolean =>
      !objectFor(name, type) &&
      (offeredAs(name, site) !== undefined || isValidatedPart(name, site));
    // Such a first parameter cannot be meant for the framework's request.
    const first = member.wrapped ? undefined : declared?.[0];
    const wantsValue =
      first && (isPlainType(first.type) || /^(?:body|query|params|headers)$/.test(first.name));
    if (!wantsValue && !declared?.some(isOffered)) return undefined;
  }

  const place = { file, line: member.line, column: member.column };
  if (!declared) {
    problems.error(
      'unbound-parameter',
      place,
      `The parameters of ${handler.action} cannot be read, so they cannot be bound.`,
      'Write the function in place.',
    );
    return [];
  }
  const bound: Argument[] = [];
  for (const parameter of site.parameters()) {
    const edit = tagged.findLast(
      ({ key }) => key === parameter.name || `_${key}` === parameter.name,
    );
    problems.attempt(edit?.place ?? place, () => bound.push(bind(parameter, edit, site)));
  }
  const names = declared.map(({ name }) => name);
  for (const edit of tagged) {
    const { key: name = '', value } = edit;
    if (names.includes(name) || names.includes(`_${name}`)) continue;
    if (value.from === 'model' && site.offered.includes(value.key ?? name)) {
      // The model has to exist even so. The handler ignores the extra argument.
      problems.attempt(edit.place, () => bound.push(modelFor(value.key ?? name, site)));
    } else if (handler.layers.at(-1)!.edits.includes(edit)) {
      // An override may leave out a parameter that its parent's tags name.
      problems.error(
        'unbound-parameter',
        edit.place,
        `${handler.action} has no parameter "${name}".`,
        suggest(name, names, 'Add it to the handler.'),
      );
    }
  }
  return bound;
}

function isValidatedPart(name: string, { validated }: BindingSite): name is RequestPart {
  return validated !== undefined && Object.hasOwn(validated, name);
}

function bind(
  parameter: TypedParameter,
  edit: Edit<'arguments'> | undefined,
  site: BindingSite,
): Argument {
  const { name, type, optional } = parameter;
  const { handler, offered, finders, validated } = site;
  const object = edit ? undefined : objectFor(name, parameter.declared);
  if (object) return { from: object };

  let source: ArgumentSource | undefined = edit?.value;
  const named = offeredAs(name, site);
  if (!source && named !== undefined) source = { from: 'params', key: named };
  else if (!source && isValidatedPart(name, site)) source = { from: name };
  if (!source) {
    throw cannotBind(
      name === ''
        ? `${handler.action} has a destructured or rest parameter, which cannot be bound.`
        : `Nothing gives ${handler.action} its parameter "${name}".`,
      suggest(
        name,
        offered,
        'Name it after a route parameter, or name it in @fromQuery, @fromHeader, @fromBody or @inject.',
      ),
    );
  }

  const { from, key } = source;
  if (from === 'service') return { from, key: key ?? name };
  if ((from === 'params' || from === 'model') && key !== undefined) {
    const present = site.variables.includes(key) || Object.hasOwn(site.defaults ?? {}, key);
    if (!present && !(optional && offered.includes(key))) {
      throw cannotBind(
        `A route of ${handler.action} has no parameter {${key}}.`,
        offered.includes(key)
          ? `Make "${name}" optional.`
          : suggest(key, offered, 'Add it to the path.'),
      );
    }
    // A parameter of a plain type asks for the value itself, even where a finder exists.
    const wantsModel = finders.has(key) && (!type || type.kind === 'unknown');
    if (from === 'model' || wantsModel) return modelFor(key, site);
  }
  const part = from as RequestPart;
  const isParsed = validated?.[part] !== undefined;
  if (!type && !isParsed && part !== 'body' && key !== undefined) {
    throw cannotBind(
      `Text from a request cannot be converted to ${parameter.declared}, the type of "${name}".`,
      `Declare it as a string, number, boolean, bigint, union of literals or array of them, or parse it with @validate(${part}=…)${part === 'params' ? ' or a @bind finder' : ''}.`,
    );
  }
  // A route parameter is a string already, and a whole part is passed as it is.
  const asItIs =
    key === undefined
      ? part !== 'body'
      : part === 'params' && !isParsed && type?.kind === 'string' && !type.array;
  return {
    from: part,
    key: part === 'headers' ? key?.toLowerCase() : key,
    name,
    type: type && !asItIs ? type : { kind: 'unknown' },
    optional,
  };
}

function modelFor(key: string, site: BindingSite): ModelArgument {
  const { scope, finders, variables } = site;
  const finder = finders.get(key);
  if (!finder) {
    throw cannotBind(
      `Nothing finds the model for {${key}}.`,
      `Put @bind('${key}') on an exported function or a static method under --path.`,
    );
  }
  const by = scope.arguments?.findLast(({ value }) => value.from === 'model' && value.key === key)
    ?.value.by;
  const outer = variables
    .slice(0, Math.max(0, variables.indexOf(key)))
    .findLast((name) => finders.has(name));
  return {
    from: 'model',
    key,
    finder: finder.callable,
    type: finder.type,
    hints: { key: by, withTrashed: valueOf(scope.withTrashed) || undefined },
    parent: outer !== undefined && valueOf(scope.scopeBindings) ? modelFor(outer, site) : undefined,
  };
}
