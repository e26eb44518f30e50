import { wholeValue } from '../model/path/pattern.js';
import { variablesOf } from '../model/path/segments.js';
import type { Form, RequestPart, Route } from '../model/route.js';
import { alternativesOf } from '../model/types/walk.js';
import { notesOn, originIn, schemasFor, typeOf, type Context, type Inputs } from './context.js';
import type { Json } from './schemas/components.js';
import {
  isNested,
  propertiesOfSchema,
  propertiesOfType,
  textSchema,
  type Property,
} from './schemas/properties.js';
import { withNotes } from './schemas/type-schema.js';

const PLACES = { query: 'query', headers: 'header', cookies: 'cookie' };

/**
 * The keys of one part of the request, such as the query. A `@validate` schema's description of a
 * key wins, and the key is required if anything that reads it requires it.
 */
function propertiesOf(
  route: Route,
  part: string,
  { values, models }: Inputs,
  context: Context,
): Map<string, Property> {
  const found = new Map<string, Property>();
  const keyOf = (name: string): string => (part === 'headers' ? name.toLowerCase() : name);
  const schema = route.validate?.[part as RequestPart];
  const component = schema && context.standard.componentOf(schema);
  for (const property of component ? propertiesOfSchema(component.schema) : [])
    found.set(keyOf(property.name), property);
  const parsed = new Set(found.keys());
  const add = (property: Property): void => {
    const key = keyOf(property.name);
    const known = found.get(key);
    if (!known) return void found.set(key, property);
    known.schema.description ??= property.schema.description;
    known.required ||= property.required && !parsed.has(key);
  };

  for (const argument of [...values, ...(part === 'params' ? models : [])]) {
    if (argument.from !== part && argument.from !== 'model') continue;
    const { key } = argument;
    const own = 'name' in argument ? argument.name : argument.key;
    const [schemas, origin] = [schemasFor(argument, context), originIn(route, own)];
    if (key === undefined) propertiesOfType(typeOf(argument), schemas, origin).forEach(add);
    else {
      const schema = textSchema(typeOf(argument), schemas, origin);
      const required = 'optional' in argument && !argument.optional;
      add({ name: key, required, schema: withNotes(schema, notesOn(route, own)) });
    }
  }
  return found;
}

function parameterOf({ name, required, schema }: Property, where: string): Json {
  const { description, deprecated, ...rest } = schema;
  const [example] = (schema.examples as unknown[] | undefined) ?? [];
  const style = where === 'query' && isNested(schema) && { style: 'deepObject', explode: true };
  return { name, in: where, description, required, deprecated, ...style, schema: rest, example };
}

function pathParameters(form: Form, names: string[], inputs: Inputs, context: Context): Json[] {
  const { route, segments } = form;
  const properties = propertiesOf(route, 'params', inputs, context);
  return variablesOf(segments).map(({ name, pattern }, index) => {
    const schema =
      properties.get(name)?.schema ?? withNotes({ type: 'string' }, notesOn(route, name));
    if (pattern && schema.type === 'string') schema.pattern ??= wholeValue(pattern).source;
    if (schema.type === 'number' && /^(?:\\d|\[0-9\])\+$/.test(pattern ?? '')) {
      schema.type = 'integer';
      schema.minimum ??= 0;
    }
    // In `/posts/{page?}`, the default applies to `/posts`, which is an operation of its own.
    delete schema.default;
    return parameterOf({ name: names[index]!, required: true, schema }, 'path');
  });
}

/** For a query with an index signature, which takes keys of any name. */
function otherKeys(route: Route, { values }: Inputs, context: Context): Json[] {
  return values.flatMap((argument) => {
    if (argument.from !== 'query' || argument.key !== undefined) return [];
    const [index] = alternativesOf(typeOf(argument), context.results.graph).flatMap((node) =>
      node.kind === 'object' && node.index ? [node.index] : [],
    );
    if (!index) return [];
    const { name } = argument;
    const open = { kind: 'object' as const, fields: [], index };
    const schema = schemasFor(argument, context).of(open, originIn(route, name));
    return { name, in: 'query', required: false, style: 'form', explode: true, schema };
  });
}

/** The Parameter Objects of an operation. `names` are those that its path has for its own. */
export function parametersOf(
  form: Form,
  names: string[],
  inputs: Inputs,
  context: Context,
): Json[] {
  const { route } = form;
  const parameters = pathParameters(form, names, inputs, context);
  for (const [part, where] of Object.entries(PLACES)) {
    for (const property of propertiesOf(route, part, inputs, context).values())
      parameters.push(parameterOf(property, where));
  }
  const isFree = ({ name }: Json): boolean =>
    !parameters.some((other) => other.in === 'query' && other.name === name);
  return [...parameters, ...otherKeys(route, inputs, context).slice(0, 1).filter(isFree)];
}
