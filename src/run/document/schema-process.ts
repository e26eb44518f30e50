// The process that runs users' schema modules, so that nothing of theirs outlives a run, and a watch sees their edits.
import { subscribe } from 'node:diagnostics_channel';
import { fileURLToPath } from 'node:url';
import { enableCompileCache } from '../../base/compile-cache.js';
import { messageOf } from '../../base/errors.js';
import { createLoader } from '../../config/modules.js';
import type { SchemaFacts } from '../../openapi/schemas/standard-schema.js';
import { LIBRARY_OPTIONS } from './library-options.js';
import { recordReads, type OutsideReads } from './outside-reads.js';

/** What this process is sent. It replies once for each schema, and ends with a `SchemaSummary`. */
export interface SchemaOrder {
  from: string;
  cacheFolder: string | undefined;
  schemas: { module: string; export: string; member: string | undefined }[];
  /** The specifiers by which those modules import generated files, which a first run has not written yet. */
  generated: string[];
}

export type SchemaReply = SchemaFacts | { error: string };

export interface SchemaSummary {
  reads: OutsideReads;
  /** A module has opened a connection. */
  hasConnected: boolean;
}

interface StandardSchema {
  '~standard'?: {
    validate(value: unknown): { issues?: unknown } | Promise<{ issues?: unknown }>;
    jsonSchema?: { input(options: object): SchemaFacts['json'] };
  };
}

async function factsOf(schema: StandardSchema | undefined): Promise<SchemaFacts> {
  const standard = schema?.['~standard'];
  if (!standard) throw new Error('it is not a Standard Schema');
  const json = standard.jsonSchema?.input({
    target: 'draft-2020-12',
    libraryOptions: LIBRARY_OPTIONS,
  });
  try {
    return { json, acceptsNothing: !(await standard.validate(undefined)).issues };
  } catch {
    return { json, acceptsNothing: false };
  }
}

function send(message: string | SchemaSummary): Promise<unknown> {
  return new Promise((resolve) => process.send!(message, resolve));
}

async function obey({ from, cacheFolder, schemas, generated }: SchemaOrder): Promise<void> {
  const standIns: Record<string, unknown> = {};
  const loader = createLoader(from, cacheFolder, true, standIns);
  // What docroute's own loader and its transform read is no input of the modules.
  const recording = recordReads(cacheFolder);
  const { transform } = loader.options;
  loader.options.transform = (options) => recording.apart(() => transform!(options));
  let hasConnected = false;
  subscribe('net.client.socket', () => (hasConnected = true));
  const http = fileURLToPath(new URL('../templates/public/http.ts', import.meta.url));
  for (const specifier of generated) {
    standIns[specifier] = /http[.\w]*$/.test(specifier)
      ? await loader.import(http)
      : { route: String };
  }

  for (const { module, export: name, member } of schemas) {
    let reply: string;
    try {
      const exports =
        await loader.import<Record<string, Record<string, unknown> | undefined>>(module);
      const holder = exports[name === '*' ? 'default' : name];
      reply = JSON.stringify(await factsOf((member ? holder?.[member] : holder) as StandardSchema));
    } catch (error) {
      reply = JSON.stringify({ error: messageOf(error) } satisfies SchemaReply);
    }
    await send(reply);
  }
  await send({ reads: recording.reads(), hasConnected });
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

// This process is over before V8's optimizing compiler could pay for itself.
process.getBuiltinModule('node:v8').setFlagsFromString('--no-opt');
enableCompileCache('schemas');
process.once('message', (order: SchemaOrder) => void obey(order));
process.once('disconnect', () => process.exit());
