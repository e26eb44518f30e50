import { expect, test } from 'vitest';
import { doc, guards, load, Project } from '../../support/project.js';
import { APPS } from '../../support/serve.js';

const projectWith = (tags: string[], handler = '(request, reply) {}') =>
  new Project(
    {
      'src/controllers/a.js': `export const rules = {};\n${doc(...tags)}export function a${handler}`,
      'src/middleware/all.js': guards('auth', 'audit'),
    },
    'fastify',
  );

async function reportFor(project: Project, config = {}) {
  const { problems } = await project.attempt(config);
  return problems.map(({ line, message, hint }) => `${line}: ${message} ${hint}`);
}

test.each([
  ['schema=rulez', /rulez names nothing/],
  ['schema={ body: Missing }', /Missing names nothing/],
  ['schema={ response: { 2xx: Missing } }', /Missing names nothing/],
  ["schema='rules'", /takes a map, or the name of an object/],
  ['preValidation=[auth, nope]', /nope names nothing/],
  ['bodyLimit=1mb', /whole number above 0/],
  ['bodyLimit=0', /whole number above 0/],
  ['bodylimit=1', /Did you mean "bodyLimit"/],
  ['shema=rules', /Did you mean "schema"/],
  ['websocket=rules', /true or false/],
  ['onRequest=auth', /Write @onRequest/],
  ['preHandler=auth', /Write @middleware/],
  ["url='/b'", /cannot set url/],
  ['config={ checks: [] }', /config.checks belongs/],
  ['rules', /needs its name/],
  ['{ ...rules }', /needs its name/],
  ['', /needs its name/],
])('@routeOptions(%s) is an error', async (text, report) => {
  expect(await reportFor(projectWith(['@get /a', `@routeOptions(${text})`]))).toEqual([
    expect.stringMatching(report),
  ]);
});

test('route:list shows the guards in the order in which they run, each once', async () => {
  const { routes } = await projectWith([
    '@get /a',
    '@middleware audit, auth',
    '@onRequest auth',
  ]).scan();
  expect(routes[0].middleware).toEqual(['auth', 'audit']);
});

test("a WebSocket's handler, and a plugin's own option, reach Fastify as they are", async () => {
  const tags = ['@get /rooms/{room}', "@routeOptions(websocket=true, sse='only')"];
  const project = projectWith(tags, '(socket, request) { socket.send(request.params.room); }');
  await project.generate();
  const [app, routes] = [APPS.fastify(), []];
  app.addHook('onRoute', (route) => void routes.push(route));
  load(project.path('src/routes/index.js')).registerRoutes(app);
  const { a } = load(project.path('src/controllers/a.js'));
  expect(routes[0]).toMatchObject({ websocket: true, sse: 'only', handler: a });
});

test.each([
  [['@post /a'], /cannot answer POST/],
  [['@get /a', '@validate(query=rules)'], /this tag cannot apply/],
])('a WebSocket with %j is an error', async (tags, report) => {
  expect(await reportFor(projectWith([...tags, '@routeOptions(websocket=true)']))).toEqual([
    expect.stringMatching(report),
  ]);
});

test('a template that builds a route from its parts cannot drop a guard', async () => {
  const project = projectWith(['@get /a', '@onRequest auth']).write({
    'templates/routes.eta': `<% for (const { path, handler } of it.functions[0].groups[0].routes) { %>app.get(<%= path %>, <%= handler %>);<% } %>`,
  });
  expect(await reportFor(project, { templates: 'templates' })).toEqual([
    expect.stringContaining("leaves out the @routeOptions or @onRequest of GET '/a'"),
  ]);
});
