import { once } from 'node:events';
import { request } from 'node:http';
import type { RouteInfo } from '../../src/index.js';
import { operationsIn } from './openapi.js';

const TEXTS = ['1', 'ab', 'a.b', 'αβ', 'a/b', 'sku-1', '01ARZ3NDEKTSV4RRFFQ69G5FAV'];
const FORMATS = {
  email: 'ann@example.com',
  uuid: '123e4567-e89b-42d3-a456-426614174000',
  uri: 'https://example.com/',
  date: '2030-01-31',
  'date-time': '2030-01-31T12:00:00Z',
};

/** A value that fits a schema, with only what is required. */
function sampleOf(schema, components): unknown {
  const inner = schema.$ref
    ? components.schemas[schema.$ref.split('/').pop()]
    : (schema.oneOf ?? schema.anyOf)?.[0];
  if (schema.examples ?? schema.enum) return (schema.examples ?? schema.enum)[0];
  if (inner) return sampleOf(inner, components);
  switch ([schema.type].flat()[0]) {
    case 'object':
      return Object.fromEntries(
        (schema.required ?? []).map((name) => [
          name,
          sampleOf(schema.properties[name], components),
        ]),
      );
    case 'array':
      return (schema.prefixItems ?? [schema.items]).map((item) => sampleOf(item, components));
    case 'number':
    case 'integer':
      return Math.max(1, schema.minimum ?? 1);
    case 'boolean':
      return true;
    default:
      if (schema.format === 'binary') return new File(['PNG'], 'a.png', { type: 'image/png' });
      if (schema.pattern) return TEXTS.find((text) => new RegExp(schema.pattern, 'u').test(text));
      return FORMATS[schema.format] ?? 'a'.repeat(schema.minLength ?? 2);
  }
}

async function bodyOf({ content }, components) {
  const [[type, { schema }]] = Object.entries(content);
  const value = sampleOf(schema, components);
  if (type === 'application/json') return { type, bytes: Buffer.from(JSON.stringify(value)) };
  const form = new FormData();
  for (const [name, given] of Object.entries(value!))
    for (const each of [given].flat())
      form.append(
        name,
        typeof each === 'object' && !(each instanceof Blob) ? JSON.stringify(each) : each,
      );
  const encoded = new Response(form);
  return {
    type: encoded.headers.get('content-type')!,
    bytes: Buffer.from(await encoded.arrayBuffer()),
  };
}

/** For each method of a route: its operation, a request with all that this requires, and one with nothing. */
export async function requestsFor(route: RouteInfo, { paths, components }, signedIn: object) {
  const shape = (path: string) => path.replace(/\{[^}]*\}/g, '{}');
  const listed = Object.keys(paths).find((path) => shape(path) === shape(route.path));
  const operations = new Map(operationsIn(paths[listed!] ?? {}));
  const reaching = {
    ...(route.schemes.length > 0 && { 'x-forwarded-proto': route.schemes[0] }),
    ...(route.port && { host: `localhost:${route.port}` }),
  };
  const made = route.methods.map(async (method) => {
    const operation = operations.get(method);
    const required = (where: string) =>
      (operation?.parameters ?? [])
        .filter((each) => each.in === where && each.required)
        .map(({ name, schema }) => [name, String(sampleOf(schema, components))]);
    const inPath = required('path');
    const path = encodeURI(route.path).replace(/%7B(.*?)[?*]?%7D/g, (_, name: string) => {
      const fits = (text: string) =>
        new RegExp(`^(?:${route.where[name] ?? '.*'})$`, 'u').test(text);
      return encodeURI([inPath.shift()?.[1] ?? '1', ...TEXTS, FORMATS.uuid].find(fits) ?? 'a');
    });
    const body = operation?.requestBody && (await bodyOf(operation.requestBody, components));
    const cookies = required('cookie').map((pair) => pair.join('='));
    const headers = {
      ...Object.fromEntries(required('header')),
      ...signedIn,
      ...reaching,
      ...(cookies.length > 0 && { cookie: cookies.join('; ') }),
      ...(body && { 'content-type': body.type, 'content-length': body.bytes.length }),
    };
    const whole = {
      method,
      path: `${path}?${new URLSearchParams(required('query'))}`,
      headers,
      body: body?.bytes,
    };
    return { method, operation, whole, bare: { method, path, headers: reaching, body: undefined } };
  });
  return Promise.all(made);
}

/** Sends one of those. Of an answer that `isEndless`, only the head is waited for. */
export async function answerTo(origin: string, { body, ...options }, isEndless = false) {
  const sent = request(origin, { ...options, agent: false }).end(body);
  const [response] = await once(sent, 'response');
  let text = '';
  if (isEndless && response.statusCode === 200) sent.on('error', () => {}).destroy();
  else for await (const chunk of response.setEncoding('utf8')) text += chunk;
  return { status: response.statusCode as number, headers: response.headers, text };
}
