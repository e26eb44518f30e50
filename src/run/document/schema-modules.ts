import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../base/errors.js';
import { isInside } from '../../base/file-paths.js';
import { installedManifest } from '../../base/plug-n-play.js';
import { callableKey } from '../../model/listing.js';
import type { Place, Problems } from '../../model/problem.js';
import type { Callable } from '../../model/route.js';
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

/** Runs the schemas' modules, unless nothing has changed of what they read the last time. */
async function load(schemas: readonly Callable[], scan: Scan): Promise<Loaded> {
  const { memo, moduleInputs, settings } = scan;
  const { root, cache, cacheFolder } = settings;
  const key = digestOfData([process.cwd(), schemas.map(callableKey)]);
  const known = memo.recorded('schemas', key) as Loaded | undefined;
  if (known) return known;

  const { files, generated } = reachOf(schemas, scan);
  const { replies, summary } = await ask({
    from: join(root, 'package.json'),
    cacheFolder: cache === false ? undefined : cacheFolder,
    schemas: schemas.map(({ import: source, member }) => ({
      module: source.package ? source.from : join(root, source.from),
      export: source.export,
      member,
    })),
    generated,
  });
  return memo.record('schemas', key, () => {
    // A module that ended the process, or failed while it used the network, may do better next time.
    if (!summary || (summary.hasConnected && replies.some((reply) => 'error' in reply)))
      memo.markVolatile();
    else moduleInputs.dependOn(summary.reads, files);
    return { replies, files };
  });
}

/** What the schemas of the routes' `@validate` tags say of themselves, and the files that it rests on. */
export async function loadSchemas(
  scan: Scan,
  problems: Problems,
): Promise<{ facts: Map<string, SchemaFacts>; files: string[] }> {
  const uses = new Map<string, { schema: Callable; place: Place }>();
  for (const { validate, place, notes } of scan.table.routes) {
    for (const schema of notes!.hidden ? [] : Object.values(validate ?? {}))
      if (!uses.has(callableKey(schema))) uses.set(callableKey(schema), { schema, place });
  }
  const facts = new Map<string, SchemaFacts>();
  if (uses.size === 0) return { facts, files: [] };
  const { replies, files } = await load(
    [...uses.values()].map(({ schema }) => schema),
    scan,
  );
  [...uses].forEach(([key, { schema, place }], index) => {
    const reply = replies[index]!;
    const { name, from } = schema.import;
    if (!('error' in reply)) return void facts.set(key, reply);
    const message = `The schema ${name} is left out: ${reply.error.split('\n')[0]}.`;
    problems.warn('openapi', place, message, `Check that ${from} loads on its own.`);
  });
  return { facts, files };
}
