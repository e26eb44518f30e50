import { isRecord, remember } from '../base/collections.js';
import { isShortened } from '../matching/order.js';
import { callableKey, describeRoute } from '../model/listing.js';
import { wholeValue } from '../model/path/pattern.js';
import {
  formatPath,
  formatTemplate,
  variablesIn,
  variablesOf,
  type Segment,
} from '../model/path/segments.js';
import type { Problems } from '../model/problem.js';
import type { Callable, Form, RequestPart, Route, ValueArgument } from '../model/route.js';
import type { ValueType } from '../model/types/value-type.js';
import { camelCase } from '../text/words.js';
import { pathItem } from './path-item.js';

type Json = Record<string, unknown>;

export interface OpenApiSettings {
  info: { title: string; version: string; description?: string };
  /** The JSON Schema of a `@validate` schema, where it offers one. */
  schemaOf(schema: Callable): Json | undefined;
}

const PROBLEM = {
  type: 'object',
  required: ['title', 'status', 'detail', 'errors'],
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: {
      type: 'array',
      items: {
        type: 'object',
        required: ['in', 'name', 'message'],
        properties: {
          in: { enum: ['params', 'query', 'headers', 'body'] },
          name: { type: 'string' },
          message: { type: 'string' },
        },
      },
    },
  },
};

function schemaOfType({ kind, literals = [], array }: ValueType): Json {
  const types = new Set(literals.map((value) => typeof value));
  const choices = { ...(types.size === 1 && { type: [...types][0] }), enum: literals };
  const item =
    kind === 'literals'
      ? choices
      : kind === 'unknown'
        ? {}
        : { type: kind === 'bigint' ? 'integer' : kind };
  return array ? { type: 'array', items: item } : item;
}

/** Describes the table as an OpenAPI 3.1 document. */
export function toOpenApi(
  forms: readonly Form[],
  settings: OpenApiSettings,
  problems: Problems,
): Json {
  return new Describer(settings, problems).describe(forms);
}

class Describer {
  readonly #schemas = new Map<string, Json>();
  readonly #schemaNames = new Map<string, string>();
  readonly #operationIds = new Set<string>();

  constructor(
    private readonly settings: OpenApiSettings,
    private readonly problems: Problems,
  ) {}

  describe(forms: readonly Form[]): Json {
    const paths = new Map<
      string,
      { names: string[]; path: string; operations: Map<string, { route: Route; json: Json }> }
    >();
    // A route's full form goes first, so that it gets the plain operation id.
    for (const form of forms.toSorted((a, b) => Number(isShortened(a)) - Number(isShortened(b)))) {
      const { route } = form;
      if (route.fallback) continue;
      const plain = form.segments.map((segment): Segment =>
        segment.kind === 'param' || segment.kind === 'rest'
          ? { kind: 'param', name: segment.name }
          : segment,
      );
      const path = formatPath(plain);
      // OpenAPI allows one spelling of a path, so the first route's names for its parameters stand.
      const item = remember(paths, path.replace(/\{[^}]*\}/g, '{}'), () => ({
        path,
        names: variablesOf(plain).map(({ name }) => name),
        operations: new Map(),
      }));
      for (const method of route.methods) {
        const first = item.operations.get(method);
        if (!first)
          item.operations.set(method, { route, json: this.#operation(form, method, item.names) });
        else if (first.route.action === route.action && route.domain && first.json.servers)
          (first.json.servers as Json[]).push(...serversOf(route)!);
        else if (first.route.action !== route.action) {
          this.problems.warn(
            'openapi',
            route.place,
            `OpenAPI has room for one ${method} ${item.path}, so ${describeRoute(route)} is left out in favour of ${first.route.action}.`,
            'Describe one host or environment at a time, with --path or --env.',
          );
        }
      }
    }
    const entries = [...paths.values()]
      .sort((a, b) => (a.path < b.path ? -1 : 1))
      .map(({ path, operations }) => [
        path,
        pathItem([...operations].map(([method, { json }]) => [method, json])),
      ]);
    const components =
      this.#schemas.size > 0 ? { schemas: Object.fromEntries(this.#schemas) } : undefined;
    return {
      openapi: '3.1.0',
      info: this.settings.info,
      paths: Object.fromEntries(entries),
      components,
    };
  }

  #operation({ route, segments }: Form, method: string, pathNames: string[]): Json {
    const values = (route.call?.arguments ?? []).filter(
      (argument): argument is ValueArgument => 'optional' in argument,
    );
    const models = route.call?.arguments.filter((argument) => argument.from === 'model') ?? [];
    const inPath = this.#propertiesOf(route, 'params');
    const parameters: Json[] = variablesOf(segments).map(({ name, pattern }, index) => {
      const type = [...values, ...models].find(
        ({ from, key }) => key === name && (from === 'params' || from === 'model'),
      )?.type;
      const schema: Json = {
        ...(inPath.get(name)?.schema ??
          (type && type.kind !== 'unknown' ? schemaOfType(type) : { type: 'string' })),
      };
      if (pattern && schema.type === 'string') schema.pattern = wholeValue(pattern).source;
      if (schema.type === 'number' && /^(?:\\d|\[0-9\])\+$/.test(pattern ?? ''))
        Object.assign(schema, { type: 'integer', minimum: 0 });
      return { name: pathNames[index], in: 'path', required: true, schema };
    });
    for (const [part, where] of [
      ['query', 'query'],
      ['headers', 'header'],
    ] as const) {
      const properties = this.#propertiesOf(route, part);
      for (const { from, key, type, optional } of values) {
        if (from !== part || key === undefined || properties.has(key)) continue;
        properties.set(key, {
          required: !optional,
          schema: type.kind === 'unknown' && !type.array ? { type: 'string' } : schemaOfType(type),
        });
      }
      for (const [name, property] of properties) parameters.push({ name, in: where, ...property });
    }

    const status = route.status ?? 200;
    const hasContent = route.call && status !== 204 && method !== 'HEAD';
    const responses: Json = {
      [status]: {
        description: 'Success',
        content: hasContent ? { 'application/json': { schema: {} } } : undefined,
      },
    };
    if (
      values.length > 0 ||
      models.some(({ type }) => type.kind !== 'string' && type.kind !== 'unknown')
    )
      responses[400] = this.#problem('A value is missing or has the wrong type');
    if (models.length > 0) responses[404] = this.#problem('Nothing was found');
    if (route.validate) responses[422] = this.#problem('Validation failed');

    const tags =
      route.meta?.tags === undefined
        ? [route.controller.name.replace(/(?<=.)[.-]?[cC]ontroller$/, '')]
        : [route.meta.tags].flat().filter((tag) => typeof tag === 'string');
    const summary = route.summary ?? route.description;
    return {
      operationId: this.#operationId(route, method),
      summary,
      description: route.description === summary ? undefined : route.description,
      tags,
      deprecated: route.deprecated || undefined,
      servers: serversOf(route),
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody:
        method === 'GET' || method === 'HEAD'
          ? undefined
          : this.#body(
              route,
              method,
              values.filter(({ from }) => from === 'body'),
            ),
      responses,
    };
  }

  #operationId({ name, action, methods }: Route, method: string): string {
    const base = `${name ?? action}${method === methods[0] ? '' : `.${method.toLowerCase()}`}`;
    let id = base;
    for (let count = 2; this.#operationIds.has(id); count++) id = `${base}.${count}`;
    this.#operationIds.add(id);
    return id;
  }

  #problem(description: string): Json {
    this.#schemas.set('ProblemDetails', PROBLEM);
    return {
      description,
      content: {
        'application/problem+json': { schema: { $ref: '#/components/schemas/ProblemDetails' } },
      },
    };
  }

  #body(route: Route, method: string, values: ValueArgument[]): Json | undefined {
    const validator = route.validate?.body;
    if (!validator && values.length === 0) return undefined;
    const whole = values.find(({ key }) => key === undefined);
    const fields = {
      type: 'object',
      properties: Object.fromEntries(
        values.map(({ key, type }) => [key, schemaOfType(type)]),
      ) as Json,
      required: values.filter(({ optional }) => !optional).map(({ key }) => key),
    };
    const component = validator && this.#component(validator);
    const schema = component
      ? { $ref: `#/components/schemas/${component}` }
      : whole
        ? schemaOfType(whole.type)
        : values.length > 0
          ? fields
          : {};
    return {
      required:
        (!!validator && (route.bodyIn?.includes(method) ?? true)) ||
        values.some(({ optional }) => !optional),
      content: { 'application/json': { schema } },
    };
  }

  #propertiesOf(
    { validate }: Route,
    part: RequestPart,
  ): Map<string, { required: boolean; schema: Json }> {
    const validator = validate?.[part];
    const { properties, required = [] } =
      (validator && this.#schemas.get(this.#component(validator))) ?? {};
    const entries = isRecord(properties) ? Object.entries(properties) : [];
    return new Map(
      entries.map(([name, schema]) => [
        name,
        { required: (required as string[]).includes(name), schema: schema as Json },
      ]),
    );
  }

  /** Adds a validator's schema to the components, and returns its name there, or else the empty string. */
  #component(validator: Callable): string {
    const { name: own } = validator.import;
    return remember(this.#schemaNames, callableKey(validator), () => {
      const schema = this.settings.schemaOf(validator);
      if (!schema) return '';
      const wish = validator.member ? `${own}.${validator.member}` : own;
      const base = (/^[\w.-]+$/.test(wish) ? wish : camelCase(wish).replace(/\W/g, '')) || 'Schema';
      let name = base;
      for (let count = 2; this.#schemas.has(name) || name === 'ProblemDetails'; count++)
        name = `${base}${count}`;
      // References inside it start from its own root, which is now somewhere else.
      const moved = JSON.stringify({ ...schema, $schema: undefined }, (key, value: unknown) =>
        key === '$ref' && typeof value === 'string' && value.startsWith('#')
          ? `#/components/schemas/${name}${value.slice(1)}`
          : value,
      );
      this.#schemas.set(name, JSON.parse(moved) as Json);
      return name;
    });
  }
}

function serversOf({ domain, schemes, port, defaults }: Route): Json[] | undefined {
  if (!domain) return undefined;
  const host = formatTemplate(domain.template);
  const variables = domain.variable
    ? [[domain.variable, { default: host || 'localhost' }]]
    : variablesIn(domain.template).map(({ name }) => [name, { default: defaults?.[name] ?? name }]);
  return (schemes ?? ['https']).map((scheme) => ({
    url: `${scheme}://${domain.variable ? `{${domain.variable}}` : host}${port === undefined ? '' : `:${port}`}`,
    variables: variables.length > 0 ? (Object.fromEntries(variables) as Json) : undefined,
  }));
}
