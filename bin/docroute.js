#!/usr/bin/env node
import module from 'node:module';

// From Node 22 on, this keeps the compiled CLI in Node's own cache. It has to come before the import.
module.enableCompileCache?.();
const { main } = await import('../dist/cli.js');

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await main(process.argv.slice(2));
// A config or a schema module may have left a timer or a socket open.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
