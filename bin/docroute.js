#!/usr/bin/env node
import { enableCompileCache, main } from '../dist/cli.js';

enableCompileCache(process.argv[2] ?? '');

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await main(process.argv.slice(2));
// A config or a schema module may have left a timer or a socket open.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
