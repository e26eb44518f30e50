import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { expect } from 'vitest';
import type { GenerateOptions } from '../../src/index.js';
import type { Project } from './project.js';

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** Generates the routes and the document, which has to be valid OpenAPI. */
export async function generatedDocument(project: Project, options: GenerateOptions = {}) {
  const openapi = { ...options.openapi, output: 'openapi.json' };
  const result = await project.attempt({ ...options, openapi });
  expect(result.ok, JSON.stringify(result.problems)).toBe(true);
  const text = project.read('openapi.json');
  expect(await new Validator().validate(JSON.parse(text))).toEqual({ valid: true });
  return { ...JSON.parse(text), result };
}

/** An operation's responses as `{ '200 application/json': schema, '204': null }`. */
export function answersOf({ responses }) {
  return Object.fromEntries(
    Object.entries(responses).flatMap(([status, { content }]) =>
      content
        ? Object.entries(content).map(([type, { schema }]) => [`${status} ${type}`, schema])
        : [[status, null]],
    ),
  );
}

/** A path item's operations by method, with those that stand in the extension. */
export function operationsIn(item) {
  const { 'x-oai-additionalOperations': others, ...usual } = item;
  return Object.entries({ ...usual, ...others }).map(([name, each]) => [name.toUpperCase(), each]);
}

interface Answer {
  status: number;
  headers: { 'content-type'?: string };
  text: string;
}

/** Makes a function that says why an answer does not fit an operation of a document, or gives undefined. */
export function misfitsIn({ components }) {
  const ajv = formats.default(new Ajv2020({ strict: false })).addFormat('binary', true);
  ajv.addSchema({ components }, 'document');
  const check = (schema: object, value: unknown) => {
    const whole = JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"document#/'));
    return ajv.validate(whole, value) ? undefined : ajv.errorsText();
  };
  return ({ responses }, { status, headers, text }: Answer, method = 'GET'): string | undefined => {
    const listed = responses[status] ?? responses[`${String(status)[0]}XX`];
    const { content } = listed ?? responses.default ?? {};
    if (!listed && !responses.default) return `${status} is not listed`;
    // Nothing is claimed of the body of a refusal that comes from a guard or from the framework.
    if (!content) return text === '' || status >= 400 || !listed ? undefined : 'it has a body';
    const type = headers['content-type']?.split(';')[0] ?? '';
    const { schema } = content[type] ?? content['*/*'] ?? {};
    if (!schema) return `${status} does not list the type "${type}"`;
    if (method === 'HEAD') return undefined;
    if (type !== 'text/event-stream' || !schema.contentSchema)
      return check(
        schema,
        /json$/.test(type) && schema.format !== 'binary' ? JSON.parse(text) : text,
      );
    const items = text.split('\n\n').flatMap((event) => {
      const data = event.match(/(?<=^data: ).*/gm)?.join('\n');
      return data === undefined ? [] : [/^[[{"\d]/.test(data) ? JSON.parse(data) : data];
    });
    return check(schema.contentSchema, items);
  };
}
