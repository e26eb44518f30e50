import { Writable } from 'node:stream';
import { createConnection, type Connection } from 'vscode-languageserver/node';

/** The connection on stdin and stdout, made proof against the project's own code. */
export function connectOverStdio(): Connection {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  const output = new Writable({
    write: (chunk: Buffer, _encoding, done) => void write(chunk, done),
  });
  // What a config or a custom tag prints would corrupt the protocol.
  stdout.write = stderr.write.bind(stderr);
  const connection = createConnection(process.stdin, output);
  // Node raises this for a rejection that nothing handles, too.
  process.on('uncaughtException', (error) => console.error(error));
  return connection;
}
