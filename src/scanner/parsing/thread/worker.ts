import { workerData } from 'node:worker_threads';
import { digest } from '../../../text/hash.js';
import { parseSource, parseWrittenType, type SourceText } from '../parse.js';
import {
  NOBODY,
  THREAD,
  type Batch,
  type Parsed,
  type Reply,
  type ThreadData,
} from './parse-thread.js';
import { readyParser } from '../parser.js';

const { port, owners } = workerData as ThreadData;

function parse(source: SourceText): Parsed | undefined {
  try {
    const json = JSON.stringify(parseSource(source));
    return { json, moduleHash: digest(json) };
  } catch {
    // The caller meets the same error, and reports it.
    return undefined;
  }
}

// This loads the parser, before any file is taken on that the caller might wait for.
await readyParser();
parseWrittenType('string[]');

port.on('message', (batch: Batch) => {
  if (!batch) return port.unref();
  for (const [index, source] of batch) {
    if (Atomics.compareExchange(owners, index, NOBODY, THREAD) !== NOBODY) continue;
    port.postMessage({ index, parsed: parse(source) } satisfies Reply);
    Atomics.add(owners, owners.length - 1, 1);
    Atomics.notify(owners, owners.length - 1);
  }
});
