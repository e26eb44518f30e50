import type { Json } from '../../openapi/schemas/components.js';

/** What zod tells its `override` option of each schema. */
interface ZodPart {
  zodSchema: { _zod: { def: { type: string }; bag: { Class?: unknown } } };
  jsonSchema: Json;
}

/** What valibot tells its `overrideSchema` option. */
interface ValibotPart {
  valibotSchema: { type: string; class?: unknown };
  jsonSchema: Json;
}

const FILE = { type: 'string', format: 'binary' };

/** What a request carries for the types that JSON Schema lacks, by the libraries' names for them. */
const AS_SENT = new Map<string, Json>([
  ['date', { type: 'string', format: 'date-time' }],
  ['bigint', { type: ['integer', 'string'], pattern: String.raw`^-?\d+$` }],
  ['file', FILE],
  ['blob', FILE],
]);

function asSent(type: string, instanceOf: unknown): Json | undefined {
  const name = instanceOf === File || instanceOf === Blob ? 'file' : type;
  return AS_SENT.get(name);
}

/**
 * The options with which zod and valibot write JSON Schema. Dates, bigints and files are described as
 * those of a declared type are. Any other type that JSON Schema lacks is left open, and does not fail
 * the whole schema.
 */
export const LIBRARY_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema: { _zod }, jsonSchema }: ZodPart): void {
    if (!jsonSchema.type) Object.assign(jsonSchema, asSent(_zod.def.type, _zod.bag.Class));
  },
  errorMode: 'ignore',
  overrideSchema({ valibotSchema, jsonSchema }: ValibotPart): Json | undefined {
    const sent = asSent(valibotSchema.type, valibotSchema.class);
    return sent && { ...jsonSchema, ...sent };
  },
};
