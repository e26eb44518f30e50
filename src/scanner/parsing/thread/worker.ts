import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { workerData } from 'node:worker_threads';
import { statOf } from '../../../base/file-stats.js';
import { limits } from '../../../model/limits.js';
import type { SourceModule } from '../../../model/source.js';
import { decode } from '../../../text/decode.js';
import { digest } from '../../../text/hash.js';
import { needsIsolation } from '../isolate.js';
import { likelyModels } from './likely-models.js';
import { parseSource, parseWrittenType, type SourceText } from '../parse.js';
import {
  NOBODY,
  THREAD,
  type Batch,
  type Guess,
  type Parsed,
  type Reply,
  type ThreadData,
} from './parse-thread.js';
import { readyParser } from '../parser.js';

const { port, owners, root } = workerData as ThreadData;

/** A thread has a larger stack than its caller, and must not parse a chain that the caller would refuse. */
function mayBeLongChain(text: string): boolean {
  const link = /[-+*/%|&^.!~>`]|\b(?:as|in|else|instanceof|satisfies)\b/g;
  let count = 0;
  while (link.test(text)) count++;
  return count > limits.bracketDepth;
}

function parse(source: SourceText): { module: SourceModule; parsed: Parsed } | undefined {
  if (mayBeLongChain(source.text)) return undefined;
  const module = parseSource(source);
  const json = JSON.stringify(module);
  return { module, parsed: { json, moduleHash: digest(json) } };
}

const guessed = new Set<string>();

function guess(file: string): Guess[] {
  const path = resolve(root, file);
  if (guessed.has(file) || (statOf(path)?.size ?? Infinity) > limits.sourceBytes) return [];
  guessed.add(file);
  const source = { file, ...decode(readFileSync(path)) };
  const parsed = needsIsolation(source.text) ? undefined : parse(source)?.parsed;
  return parsed ? [{ source, parsed }] : [];
}

function replyTo(index: number, source: SourceText): Reply {
  const reply: Reply = { index, parsed: undefined, guesses: [] };
  try {
    const own = parse(source);
    reply.parsed = own?.parsed;
    for (const file of own ? likelyModels(source.file, own.module) : [])
      reply.guesses.push(...guess(file));
  } catch {
    // The caller meets the same fault, and reports it.
  }
  return reply;
}

// This loads the parser, before any file is taken on that the caller might wait for.
await readyParser();
parseWrittenType('string[]');

port.on('message', (batch: Batch) => {
  if (!batch) return port.unref();
  for (const [index, source] of batch) {
    if (Atomics.compareExchange(owners, index, NOBODY, THREAD) !== NOBODY) continue;
    port.postMessage(replyTo(index, source));
    Atomics.add(owners, owners.length - 1, 1);
    Atomics.notify(owners, owners.length - 1);
  }
});
