// Generates the example's routes, lists them, and calls a few over loopback.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('../examples/blog', import.meta.url));
const docroute = fileURLToPath(new URL('../bin/docroute.js', import.meta.url));

for (const command of ['route:file', 'route:list']) {
  console.log(`\n$ docroute ${command}`);
  execFileSync(process.execPath, [docroute, command], { cwd, stdio: 'inherit' });
}

const env = { ...process.env, PORT: '0', APP_ENV: 'local', DATABASE_URL: ':memory:' };
const server = spawn(process.execPath, ['--import', 'tsx', 'src/server.ts'], {
  cwd,
  env,
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const origin = /http:\S+/.exec(greeting)?.[0];
  if (!origin) throw new Error('The example did not start.');
  console.log(`\nCalling ${origin}`);

  for (const [expected, method, path, role, body] of [
    [200, 'GET', '/posts/1'],
    [400, 'GET', '/posts?limit=many'],
    [401, 'POST', '/posts', undefined, { title: 'Second' }],
    [422, 'POST', '/posts', 'author', { title: '' }],
    [201, 'POST', '/posts', 'author', { title: 'Second' }],
    [200, 'PATCH', '/posts/2', 'author', { body: 'More to come.', id: 99 }],
    [400, 'POST', '/posts/2/comments', undefined, { author: 'ada', text: 'Nice', stars: 6 }],
    [201, 'POST', '/posts/2/comments', undefined, { author: 'ada@example.com', text: 'Nice' }],
    [200, 'GET', '/news'],
    [201, 'POST', '/session', undefined, { name: 'author', password: 'author-password' }],
    [200, 'GET', '/me', 'author'],
    [403, 'DELETE', '/posts/2', 'author'],
    [204, 'DELETE', '/posts/2', 'admin'],
    [200, 'GET', '/debug'],
  ]) {
    const headers = {
      'Content-Type': 'application/json',
      ...(role && { Authorization: `Bearer ${role}-token` }),
    };
    const response = await fetch(origin + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    const shown = response.status >= 400 ? JSON.parse(text).detail : text;
    console.log(
      `${`${method} ${path}${role ? ` as ${role}` : ''}`.padEnd(26)} ${response.status} ${shown}`,
    );
    if (response.status !== expected) throw new Error(`Expected the status ${expected}.`);
  }
} finally {
  server.kill();
}
