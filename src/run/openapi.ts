import { basename, join } from 'node:path';
import { messageOf } from '../base/errors.js';
import { createLoader } from '../config/modules.js';
import { callableKey } from '../model/listing.js';
import { isWidened } from '../model/path/forms.js';
import type { Problems } from '../model/problem.js';
import { toOpenApi } from '../openapi/document.js';
import type { Scan } from './scanning.js';

type Json = Record<string, unknown>;

interface StandardSchema {
  '~standard'?: { jsonSchema?: { input(options: object): Json } };
}

/** The OpenAPI document of a scan. This alone runs users' modules: those that export its schemas. */
export async function describeScan(
  { settings, project, table }: Scan,
  problems: Problems,
): Promise<Json> {
  const { root, cacheFolder, cache } = settings;
  const schemas = new Map<string, Json | undefined>();
  let loader: ReturnType<typeof createLoader> | undefined;

  for (const { validate, place } of table.routes) {
    for (const validator of Object.values(validate ?? {})) {
      if (schemas.has(callableKey(validator))) continue;
      schemas.set(callableKey(validator), undefined);
      const { from, export: exported, name, package: isPackage } = validator.import;
      try {
        loader ??= createLoader(
          join(root, 'package.json'),
          cache === false ? undefined : cacheFolder,
          true,
        );
        const module = await loader.import<Json>(isPackage ? from : join(root, from));
        const holder = module[exported === '*' ? 'default' : exported] as Json | undefined;
        const schema = (validator.member ? holder?.[validator.member] : holder) as
          StandardSchema | undefined;
        if (!schema?.['~standard']) throw new Error('it is not a Standard Schema');
        // Types that JSON Schema lacks, such as dates, are left open and do not fail the whole schema.
        const options = {
          target: 'draft-2020-12',
          libraryOptions: { unrepresentable: 'any', errorMode: 'ignore' },
        };
        schemas.set(callableKey(validator), schema['~standard'].jsonSchema?.input(options));
      } catch (error) {
        problems.warn(
          'openapi',
          place,
          `The schema ${name} is left out: ${messageOf(error).split('\n')[0]}.`,
          `Check that ${from} loads on its own.`,
        );
      }
    }
  }
  const {
    name = basename(root),
    version = '0.0.0',
    description,
  } = problems.attempt(undefined, () => project.manifest()) ?? {};
  return toOpenApi(
    // A catch-all that only lets a parameter hold slashes is no path of its own.
    table.forms.filter(({ segments }) => !isWidened(segments)),
    {
      info: { title: name, version, description },
      schemaOf: (validator) => schemas.get(callableKey(validator)),
    },
    problems,
  );
}
