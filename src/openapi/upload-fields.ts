import type { UploadCall } from '../model/upload-call.js';
import { opened, type Json } from './schemas/components.js';

const FILE = { type: 'string', format: 'binary' };

/** The schema of a form's text fields, with the files that multer takes added. It requires none of them. */
export function withUploadFields(schema: Json, { method, fields }: UploadCall): Json {
  const file = method === 'single' ? FILE : { type: 'array', items: FILE };
  const files = Object.fromEntries(fields.map((name) => [name, file]));
  const others = method === 'any' && { additionalProperties: FILE };
  const own = opened(schema);
  if (own.type !== 'object' && Object.keys(own).length > 0)
    return { allOf: [schema, { type: 'object', properties: files }] };
  if (own.type === 'object' && fields.length === 0 && !others) return schema;
  return {
    ...own,
    type: 'object',
    properties: { ...(own.properties as Json), ...files },
    ...others,
  };
}
