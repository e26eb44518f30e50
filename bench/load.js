// A load generator that costs far less than the server that it measures. Loopback only.
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const CONNECTIONS = 16;
const OK = 'HTTP/1.1 200';

/** Keeps one request in flight on each connection, going round `lines`. Returns answers a second. */
export async function requestsPerSecond(port, lines, milliseconds) {
  const requests = lines.map((line) => Buffer.from(`${line} HTTP/1.1\r\nHost: localhost\r\n\r\n`));
  let [sent, answered, failure] = [0, 0, undefined];
  const sockets = Array.from({ length: CONNECTIONS }, () => {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true });
    const next = () => socket.write(requests[sent++ % requests.length]);
    socket.on('connect', next).on('error', (error) => (failure ??= error));
    return socket.on('data', (chunk) => {
      const head = chunk.toString('latin1', 0, OK.length);
      if (!head.startsWith('HTTP/')) return;
      if (head !== OK) failure ??= new Error(`A request got ${head}.`);
      answered++;
      next();
    });
  });
  const started = performance.now();
  await sleep(milliseconds);
  const rate = (answered * 1000) / (performance.now() - started);
  for (const socket of sockets) socket.destroy();
  if (failure) throw failure;
  return rate;
}
