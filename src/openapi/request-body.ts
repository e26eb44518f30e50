import { takesUpload } from '../model/listing.js';
import type { Route, ValueArgument } from '../model/route.js';
import { notesOn, originIn, schemasFor, typeOf, type Context, type Inputs } from './context.js';
import type { Json } from './schemas/components.js';
import { withNotes } from './schemas/type-schema.js';
import { withUploadFields } from './upload-fields.js';

/** The schema of a body that is read whole, field by field, or both ways. */
function schemaOf(route: Route, values: ValueArgument[], context: Context): Json {
  const own = (argument: ValueArgument): Json =>
    schemasFor(argument, context).of(typeOf(argument), originIn(route, argument.name));
  const parts = values.filter(({ key }) => key === undefined).map(own);
  const fields = values.filter(({ key }) => key !== undefined);
  if (fields.length > 0) {
    const required = new Set(fields.filter(({ optional }) => !optional).map(({ key }) => key));
    const properties = fields.map((each) => [
      each.key,
      withNotes(own(each), notesOn(route, each.name)),
    ]);
    parts.push({
      type: 'object',
      required: required.size > 0 ? [...required] : undefined,
      properties: Object.fromEntries(properties) as Json,
    });
  }
  const told = parts.filter((part) => Object.keys(part).length > 0);
  return told.length > 1 ? { allOf: told } : (told[0] ?? {});
}

/** The Request Body Object of an operation, if it reads one. */
export function requestBodyOf(
  route: Route,
  method: string,
  inputs: Inputs,
  context: Context,
): Json | undefined {
  const validator = route.validate?.body;
  const values = inputs.values.filter(({ from }) => from === 'body');
  const { upload } = route.notes!;
  if (/^(?:GET|HEAD|TRACE)$/.test(method) || (!validator && !upload && values.length === 0))
    return undefined;
  const component = validator && context.standard.componentOf(validator);
  const schema = component ? { $ref: component } : schemaOf(route, values, context);
  const facts = validator && context.standard.factsOf(validator);
  const isDemanded =
    !!validator && !facts?.acceptsNothing && (route.bodyIn?.includes(method) ?? true);
  // A schema may give a value in place of a body that was left out.
  const isRead = !facts?.acceptsNothing && values.some(({ optional }) => !optional);

  const whole = values.find(({ key }) => key === undefined);
  const { description, examples } = whole ? notesOn(route, whole.name) : {};
  if (values.every(({ raw }) => raw) && !validator && !upload) {
    const content = {
      'application/octet-stream': { schema: { type: 'string', format: 'binary' } },
    };
    return { description, required: isRead, content };
  }
  return {
    description,
    required: isDemanded || isRead,
    content: {
      [upload || takesUpload(route) ? 'multipart/form-data' : 'application/json']: {
        schema: upload && !takesUpload(route) ? withUploadFields(schema, upload) : schema,
        example: examples?.[0],
      },
    },
  };
}
