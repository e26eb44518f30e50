import type { Components, Json } from './components.js';

export const PROBLEM_TYPE = 'application/problem+json';

const FIELDS = {
  type: { type: 'string' },
  title: { type: 'string' },
  status: { type: 'integer' },
  detail: { type: 'string' },
};

const SCHEMAS = {
  ProblemDetails: {
    type: 'object',
    description: 'Why a request cannot be served as it stands (RFC 9457).',
    required: ['title', 'status', 'detail', 'errors'],
    properties: {
      ...FIELDS,
      errors: {
        type: 'array',
        items: {
          type: 'object',
          required: ['in', 'name', 'message'],
          properties: {
            in: { type: 'string', enum: ['params', 'query', 'headers', 'cookies', 'body'] },
            name: { type: 'string' },
            message: { type: 'string' },
          },
        },
      },
    },
  },
  HttpProblem: {
    type: 'object',
    description: 'A failure that a handler has reported (RFC 9457). It may have further fields.',
    required: ['title', 'status', 'detail'],
    properties: FIELDS,
  },
};

/** `ProblemDetails` is what our own checks answer with, and `HttpProblem` what an `HttpError` becomes. */
export function problemSchema(name: keyof typeof SCHEMAS, components: Components): Json {
  return { $ref: components.add({ id: name, name, file: '' }, 'own', () => SCHEMAS[name]) };
}
