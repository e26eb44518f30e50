import type { Problems } from '../model/problem.js';
import type { OpenApiConfig } from '../model/results/openapi-config.js';
import type { Callable } from '../model/route.js';
import type { RouteTable } from '../model/table.js';
import { Operations } from './operation.js';
import { pathsOf } from './paths.js';
import { simplifyAnyJson } from './schemas/any-json.js';
import { Components, componentsIn, nameComponents, type Json } from './schemas/components.js';
import { StandardSchemas, type SchemaFacts } from './schemas/standard-schema.js';
import { Security } from './security.js';

/** What the document takes from package.json. */
export interface PackageFacts {
  name: string;
  version?: string;
  description?: string;
  license?: unknown;
}

function infoOf({ name, version = '0.0.0', description, license }: PackageFacts): Json {
  // npm's words for a package that has no license are no identifiers of SPDX.
  const isSpdx = typeof license === 'string' && !/^(?:UNLICENSED|SEE )/.test(license);
  return {
    title: name,
    version,
    description,
    license: isSpdx ? { name: license, identifier: license } : undefined,
  };
}

/** Describes a table that has its `results` as an OpenAPI 3.1 document. It is complete only as JSON. */
export function toOpenApi(
  table: RouteTable,
  { info, servers = ['/'], security: guards = {} }: OpenApiConfig,
  manifest: PackageFacts,
  factsOf: (schema: Callable) => SchemaFacts | undefined,
  problems: Problems,
): Json {
  const components = new Components();
  const standard = new StandardSchemas(components, factsOf);
  const context = { results: table.results!, components, standard, problems };
  const security = new Security(guards, context);
  const operations = new Operations(security, context);
  const paths = pathsOf(table.forms, operations, problems);
  simplifyAnyJson(componentsIn(paths));
  const [schemas, securitySchemes] = [nameComponents(componentsIn(paths)), security.schemes];
  const given = Object.entries(info ?? {}).filter(([, value]) => value !== undefined);
  return {
    openapi: '3.1.0',
    info: { ...infoOf(manifest), ...Object.fromEntries(given) },
    servers: servers.map((server) => (typeof server === 'string' ? { url: server } : server)),
    tags: operations.tags,
    paths,
    components: (schemas ?? securitySchemes) && { schemas, securitySchemes },
  };
}
