import { workerData } from 'node:worker_threads';
import { limits } from '../../../model/limits.js';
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

/** A thread has a larger stack than its caller, and must not parse a chain that the caller would refuse. */
function mayBeLongChain(text: string): boolean {
  const link = /[-+*/%|&^.!~>`]|\b(?:as|in|else|instanceof|satisfies)\b/g;
  let count = 0;
  while (link.test(text)) count++;
  return count > limits.bracketDepth;
}

function parse(source: SourceText): Parsed | undefined {
  if (mayBeLongChain(source.text)) return undefined;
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
