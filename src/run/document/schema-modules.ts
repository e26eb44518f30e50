import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../base/errors.js';
import { isInside } from '../../base/file-paths.js';
import { installedManifest } from '../../base/plug-n-play.js';
import { callableKey } from '../../model/listing.js';
import type { Place, Problems } from '../../model/problem.js';
import type { Callable } from '../../model/route.js';
import type { RouteTable } from '../../model/table.js';
import type { SchemaFacts } from '../../openapi/schemas/standard-schema.js';
import { digestOfData } from '../../text/hash.js';
import { isSourceFile } from '../../text/words.js';
import type { Scan } from '../scanning.js';
import type { SchemaOrder, SchemaReply, SchemaSummary } from './schema-process.js';

const PATIENCE_MS = 60_000;
const GENERATED = /(?:^|\/)docroute\/(?:http|urls)(?:\.[cm]?[jt]s)?$/;

/** What the memo keeps of one loading of the schemas. */
interface Loaded {
  replies: SchemaReply[];
  /** The modules and manifests that it rests on, for a watch to follow. */
  files: string[];
}

/** The files that loading some modules reads. Of a package, its package.json stands for the rest. */
function reachOf(
  schemas: readonly Callable[],
  { sources, settings: { root, out } }: Scan,
): { files: string[]; generated: string[] } {
  const [reached, manifests, generated] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const follow = (from: string, specifier: string): void => {
    if (GENERATED.test(specifier)) return void generated.add(specifier);
    const target = sources.resolve(from, specifier);
    const name = /^(?:@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(specifier)?.[0];
    if (typeof target === 'object') reached.add(target.file);
    else if (name)
      manifests.add(
        installedManifest(name, root) ?? join(root, 'node_modules', name, 'package.json'),
      );
  };
  for (const { import: source } of schemas) {
    if (source.package) follow(sources.outFile, source.from);
    else reached.add(source.from);
  }
  for (const file of reached) {
    if (!isSourceFile(file) || isInside(out, resolve(root, file))) continue;
    const { imports, reexports } = sources.read(file);
    for (const link of [...imports, ...reexports]) if (!link.typeOnly) follow(file, link.from);
  }
  const files = [...reached].map((file) => resolve(root, file));
  return { files: [...files, ...manifests], generated: [...generated] };
}

/** A reply for each schema. A module that ends the process costs only the schemas in it, and the summary. */
async function ask(
  order: SchemaOrder,
): Promise<{ replies: SchemaReply[]; summary?: SchemaSummary }> {
  const { fork } = process.getBuiltinModule('node:child_process');
  const replies: SchemaReply[] = [];
  let summary: SchemaSummary | undefined;
  const error = await new Promise<string>((settle) => {
    // Whatever a module logs goes to stderr, since stdout may be the document's.
    const child = fork(fileURLToPath(new URL('./schema-process.js', import.meta.url)), {
      execArgv: [],
      stdio: ['ignore', 2, 2, 'ipc'],
      timeout: PATIENCE_MS,
      killSignal: 'SIGKILL',
    });
    child.on('message', (message: string | SchemaSummary) => {
      if (typeof message === 'string') replies.push(JSON.parse(message) as SchemaReply);
      else summary = message;
    });
    child.on('error', (failure) => settle(messageOf(failure)));
    child.on('close', () =>
      settle(
        child.killed ? 'its module took over a minute to load' : 'its module ended the process',
      ),
    );
    child.send(order);
  });
  const left = order.schemas.slice(replies.length);
  const others = left.filter(({ module }) => module !== left[0]!.module);
  const later = others.length > 0 ? (await ask({ ...order, schemas: others })).replies : [];
  replies.push(...left.map((schema) => later[others.indexOf(schema)] ?? { error }));
  return { replies, summary };
}

/** The schemas that the document describes, each with a place that uses it. */
function usesIn({ routes }: RouteTable): Map<string, { schema: Callable; place: Place }> {
  const uses = new Map<string, { schema: Callable; place: Place }>();
  for (const { validate, place, notes } of routes) {
    for (const schema of notes!.hidden ? [] : Object.values(validate ?? {}))
      if (!uses.has(callableKey(schema))) uses.set(callableKey(schema), { schema, place });
  }
  return uses;
}

const loadings = new WeakMap<Scan, () => Promise<Loaded>>();

/**
 * Starts to run the schemas' modules, unless nothing has changed of what they read the last time. Only the
 * function that it returns writes to the memo, so a run that fails or is given up may leave that uncalled.
 */
export function startLoading(scan: Scan): () => Promise<Loaded> {
  const { memo, moduleInputs, settings, table } = scan;
  const { root, cache, cacheFolder } = settings;
  const schemas = Array.from(usesIn(table).values(), ({ schema }) => schema);
  const key = digestOfData([process.cwd(), schemas.map(callableKey)]);
  const known = schemas.length > 0 ? memo.recorded('schemas', key) : { replies: [], files: [] };
  if (known) return () => Promise.resolve(known as Loaded);

  const { files, generated } = reachOf(schemas, scan);
  const asking = ask({
    from: join(root, 'package.json'),
    cacheFolder: cache === false ? undefined : cacheFolder,
    schemas: schemas.map(({ import: source, member }) => ({
      module: source.package ? source.from : join(root, source.from),
      export: source.export,
      member,
    })),
    generated,
  });
  const finish = async (): Promise<Loaded> => {
    const { replies, summary } = await asking;
    return memo.record('schemas', key, () => {
      // A module that ended the process, or failed while it used the network, may do better next time.
      if (!summary || (summary.hasConnected && replies.some((reply) => 'error' in reply)))
        memo.markVolatile();
      else moduleInputs.dependOn(summary.reads, files);
      return { replies, files };
    });
  };
  loadings.set(scan, finish);
  return finish;
}

/** What the schemas of the routes' `@validate` tags say of themselves, and the files that it rests on. */
export async function loadSchemas(
  scan: Scan,
  problems: Problems,
): Promise<{ facts: Map<string, SchemaFacts>; files: string[] }> {
  const { replies, files } = await (loadings.get(scan) ?? startLoading(scan))();
  const facts = new Map<string, SchemaFacts>();
  [...usesIn(scan.table)].forEach(([key, { schema, place }], index) => {
    const reply = replies[index]!;
    const { name, from } = schema.import;
    if (!('error' in reply)) return void facts.set(key, reply);
    const message = `The schema ${name} is left out: ${reply.error.split('\n')[0]}.`;
    problems.warn('openapi', place, message, `Check that ${from} loads on its own.`);
  });
  return { facts, files };
}
