import { basename } from 'node:path';
import { callableKey } from '../../model/listing.js';
import type { Problems } from '../../model/problem.js';
import { toOpenApi } from '../../openapi/document.js';
import { indexMiddleware } from '../../symbols/named-exports.js';
import { suggest } from '../../text/suggest.js';
import type { Scan } from '../scanning.js';
import { loadSchemas } from './schema-modules.js';

/** A misspelt name would have the document call guarded routes open. */
function checkSchemes({ settings, sources, table }: Scan, problems: Problems): void {
  const { securitySchemes, aliases, middlewareGroups, env } = settings.table;
  const used = new Set(
    table.routes.flatMap(({ notes }) => notes!.guards.map(({ scheme }) => scheme)),
  );
  // Another guard may stand for its scheme.
  const lent: unknown[] = Object.values(settings.openapi?.security ?? {});
  const unused = securitySchemes.filter((name) => !used.has(name) && !lent.includes(name));
  if (unused.length === 0) return;
  const known = [
    ...aliases.keys(),
    ...middlewareGroups.keys(),
    ...indexMiddleware(sources).keys(),
    ...table.routes.flatMap(({ middleware }) => middleware.map(({ name }) => name)),
  ];
  for (const name of unused.filter((each) => !known.includes(each))) {
    // A route of another environment may run it.
    problems[env ? 'note' : 'warn'](
      'openapi',
      settings.table.placeInConfig('security', name),
      `No route runs a middleware "${name}", so nothing in the document requires its scheme.`,
      suggest(
        name,
        known,
        'Each key under openapi.security is the name of a middleware or a provider.',
      ),
    );
  }
}

/**
 * The OpenAPI document of a scan that has read its results. This alone runs users' modules: those that
 * export its schemas.
 */
export async function describeScan(scan: Scan, problems: Problems): Promise<object> {
  const { settings, project, table } = scan;
  const { facts, files } = await loadSchemas(scan, problems);
  const manifest = problems.attempt(undefined, () => project.manifest()) ?? {};
  for (const path of [...files, ...project.files]) scan.otherFiles.add(path);
  checkSchemes(scan, problems);
  return toOpenApi(
    table,
    settings.openapi ?? {},
    { name: basename(settings.root), ...manifest },
    (schema) => facts.get(callableKey(schema)),
    problems,
  );
}
