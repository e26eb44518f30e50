// The time to validate one order of twenty lines, without a server around it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ValidationService } from '@tsoa/runtime';
import Ajv from 'ajv';
import { buildSync } from 'esbuild';
import { z } from 'zod';
import { DOCROUTE, median, TSOA } from './corpus.js';
import { run } from './generating.js';
import { typedProject } from './typed-corpus.js';

const ORDER = JSON.stringify({
  customer: 'Corner Shop',
  status: 'placed',
  address: { street: '1 Main Street', city: 'Springfield', zip: '12345' },
  lines: Array.from({ length: 20 }, (_, index) => ({
    sku: `sku-${index}`,
    count: index + 1,
    price: 9.95,
    gift: index % 2 === 0,
  })),
  tags: ['rush', 'fragile'],
});

const schema = z.object({
  customer: z.string().max(200),
  status: z.enum(['draft', 'placed', 'paid']),
  address: z.object({
    street: z.string().min(1),
    city: z.string(),
    zip: z.string().regex(/^[0-9]{5}$/),
  }),
  lines: z
    .array(
      z.object({
        sku: z.string(),
        count: z.number().min(1),
        price: z.number(),
        gift: z.boolean().optional(),
      }),
    )
    .min(1),
  tags: z.array(z.string()).optional(),
  due: z.string().optional(),
});

/** The generated validator, called as a route calls it. */
async function docroute() {
  const dir = typedProject('docroute', 1);
  run(dir, DOCROUTE, 'route:file');
  const outfile = join(dir, 'validator.js');
  const contents =
    "export { NewOrder0 } from './types.js'; export { parse } from './support/validators.js';";
  buildSync({
    stdin: { contents, resolveDir: join(dir, 'src/routes/docroute') },
    bundle: true,
    packages: 'external',
    format: 'esm',
    outfile,
  });
  const { NewOrder0, parse } = await import(pathToFileURL(outfile));
  return (value) => parse(value, NewOrder0, 'body', undefined, { isText: false });
}

/** tsoa's validation service, with the models that it generated. */
function tsoa() {
  const dir = typedProject('tsoa', 1);
  run(dir, TSOA, 'routes');
  const [, text] = /const models: TsoaRoute.Models = (\{[^]*?\n\});/.exec(
    readFileSync(join(dir, 'src/routes/routes.ts'), 'utf8'),
  );
  const config = { noImplicitAdditionalProperties: 'silently-remove-extras', bodyCoercion: false };
  const service = new ValidationService(new Function(`return ${text}`)(), config);
  return (value) => {
    const errors = {};
    const result = service.ValidateParam(
      { ref: 'NewOrder0', required: true },
      value,
      'body',
      errors,
      true,
    );
    if (Object.keys(errors).length > 0) throw new Error('The order is invalid.');
    return result;
  };
}

function ajv() {
  const validate = new Ajv({ removeAdditional: true }).compile(
    z.toJSONSchema(schema, { target: 'draft-7' }),
  );
  return (value) => {
    if (!validate(value)) throw new Error('The order is invalid.');
    return value;
  };
}

function accepts(validate, text) {
  try {
    return validate(JSON.parse(text)).lines.length === 20;
  } catch {
    return false;
  }
}

/** Microseconds for one order, by tool. */
export async function measureValidating(rounds = 101, orders = 200) {
  const tools = {
    docroute: await docroute(),
    zod: (value) => schema.parse(value),
    tsoa: tsoa(),
    ajv: ajv(),
  };
  for (const [name, validate] of Object.entries(tools)) {
    if (!accepts(validate, ORDER) || accepts(validate, ORDER.replace('"count":20', '"count":0')))
      throw new Error(`${name} does not validate the order.`);
  }
  const samples = Array.from({ length: rounds }, () =>
    Object.values(tools).map((validate) => {
      const bodies = Array.from({ length: orders }, () => JSON.parse(ORDER));
      const started = performance.now();
      for (const body of bodies) validate(body);
      return ((performance.now() - started) * 1000) / orders;
    }),
  );
  return Object.fromEntries(
    Object.keys(tools).map((name, index) => [name, median(samples.map((round) => round[index]))]),
  );
}
