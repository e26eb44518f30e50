// Each client generator reads the blog's document, and its client is compiled and calls the served blog.
import { createServer } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { blogApp, blogProject } from '../../support/blog.js';
import { blocksIn, page } from '../../support/manual.js';
import { listen } from '../../support/serve.js';
import { projectOf, served } from '../../docs/reader.js';
import { bareProject, RUNTIMES, sh } from '../support/shell.js';

const blog = blogProject().transpile();
const clients = bareProject({
  'package.json': {
    type: 'module',
    dependencies: {
      '@hey-api/openapi-ts': '0.99',
      '@types/node': '20',
      axios: '1',
      'openapi-fetch': '0.17',
      'openapi-typescript': '7',
      orval: '8',
      tsx: '4',
      typescript: '5',
    },
  },
  'openapi.json': blog.read('openapi.json'),
  'given.ts': `export const baseUrl = process.argv[2]!;
export const headers = { Authorization: 'Bearer author-token' };
export const image = new File(['pixels'], 'me.png', { type: 'image/png' });
export const rated = (stars: number) => ({ author: 'ann@example.com', text: 'Read it', stars });
export const post = Number(process.argv[3]);`,
});

const TSC = 'npx tsc --strict --skipLibCheck --target es2022 --module preserve --noEmit';

beforeAll(() => sh(clients, 'npm install --prefer-offline --ignore-scripts'), 600_000);

/** Generates a client, compiles a program that uses it, and returns what that prints. */
async function run(name: string, generator: string, program: string) {
  const { origin } = await listen(createServer(await blogApp(blog)));
  const created = await fetch(`${origin}/posts`, {
    method: 'POST',
    headers: { authorization: 'Bearer author-token', 'content-type': 'application/json' },
    body: JSON.stringify({ title: name }),
  });
  const { id } = await created.json();
  clients.write({
    [`${name}.ts`]: `import { baseUrl, headers, image, post, rated } from './given.js';\n${program}`,
  });
  // Two of the generators need Node 22.
  await sh(clients, `${RUNTIMES.node24} node_modules/.bin/${generator}`);
  await sh(clients, `${TSC} ${name}.ts`);
  return JSON.parse(await sh(clients, `npx tsx ${name}.ts ${origin} ${id}`));
}

const ANSWERS = { stars: [5], url: '/users/author/avatar' };

test('@hey-api/openapi-ts sends a nested query and a file, and follows events', async () => {
  const program = `import { client } from './hey/client.gen.js';
import { commentsIndex, commentsStore, feed, postsStore, setAvatar } from './hey/index.js';
client.setConfig({ baseUrl, headers });
for (const stars of [2, 5]) await commentsStore({ path: { post }, body: rated(stars) });
const found = await commentsIndex({ path: { post }, query: { stars: { min: 4 } } });
const saved = await setAvatar({ body: { image } });
const { stream } = await feed();
// The feed has only what is published once it is open.
setInterval(() => void postsStore({ body: { title: 'News' } }), 100);
const { value: event } = await stream.next();
console.log(JSON.stringify({ stars: found.data?.map(({ stars }) => stars), url: saved.data?.url, event }));
process.exit();`;
  expect(await run('hey-api', 'openapi-ts -i ./openapi.json -o hey', program)).toEqual({
    ...ANSWERS,
    event: { id: expect.any(Number), title: 'News', body: '' },
  });
});

test('openapi-fetch sends a nested query, and a file through a serializer', async () => {
  const program = `import createClient from 'openapi-fetch';
import type { paths } from './api.js';
const client = createClient<paths>({ baseUrl, headers });
const path = { post };
for (const stars of [2, 5]) await client.POST('/posts/{post}/comments', { params: { path }, body: rated(stars) });
const found = await client.GET('/posts/{post}/comments', { params: { path, query: { stars: { min: 4 } } } });
const form = new FormData();
form.set('image', image);
const saved = await client.PUT('/me/avatar', { body: { image: '' }, bodySerializer: () => form });
console.log(JSON.stringify({ stars: found.data?.map(({ stars }) => stars), url: saved.data?.url }));`;
  const generator = 'openapi-typescript openapi.json -o api.ts --default-non-nullable=false';
  expect(await run('fetch', generator, program)).toEqual(ANSWERS);
});

test("orval's client for axios sends a nested query and a file", async () => {
  const program = `import axios from 'axios';
import { commentsIndex, commentsStore, setAvatar } from './orval/api.js';
Object.assign(axios.defaults, { baseURL: baseUrl, headers, proxy: false });
for (const stars of [2, 5]) await commentsStore(post, rated(stars));
const found = await commentsIndex(post, { stars: { min: 4 } });
const saved = await setAvatar({ image });
console.log(JSON.stringify({ stars: found.data.map(({ stars }) => stars), url: saved.data.url }));`;
  const generator = 'orval --input ./openapi.json --output orval/api.ts --client axios-functions';
  expect(await run('orval', generator, program)).toEqual(ANSWERS);
});

test("the recipe's client calls the recipe's app", async () => {
  const name = 'docs/recipes/docs-and-client.md';
  const app = projectOf(name).install('swagger-ui-dist');
  await app.generate();
  const { origin } = await served(app);
  clients.write({
    'recipe/openapi.json': app.read('openapi.json'),
    'recipe/src/titles.ts': blocksIn(name, 'sdk')['src/titles.ts'],
    'recipe/main.ts': `import { titleOf } from './src/titles.js';
console.log(await titleOf(1, '${origin}'));`,
  });
  const [command] = /(?<=^npx )openapi-ts .*/m.exec(page(name))!;
  await sh(clients, `${RUNTIMES.node24} ../node_modules/.bin/${command}`, 'recipe');
  await sh(clients, `${TSC} recipe/main.ts`);
  expect(await sh(clients, 'npx tsx recipe/main.ts')).toBe('Hello\n');
});
