import { text } from 'node:stream/consumers';
import { parseSource, type SourceText } from './parse.js';
import { readyParser } from './parser.js';

await readyParser();

// Each result is flushed before the next parse, which may kill this process.
for (const source of JSON.parse(await text(process.stdin)) as SourceText[]) {
  const line = `${JSON.stringify(parseSource(source))}\n`;
  await new Promise((resolve) => process.stdout.write(line, resolve));
}
