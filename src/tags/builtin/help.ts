import type { TagHelp } from '../tag.js';

/* What an editor shows of each built-in tag, and what it completes in its arguments. */

/** The kinds of the keys that route tags and `@group` share. */
const keys = {
  middleware: 'middleware',
  withoutMiddleware: 'middleware',
  method: 'method',
  methods: 'method',
  env: 'environment',
  version: 'version',
  when: 'export',
  group: 'group',
  parent: 'group',
  scheme: ['http', 'https'],
  schemes: ['http', 'https'],
  noPrefix: ['true', 'false'],
};

const ACTIONS = ['index', 'create', 'store', 'show', 'edit', 'update', 'destroy'];
const resourceKeys = { only: ACTIONS, except: ACTIONS, shallow: ['true', 'false'] };
const guards = { values: 'middleware', keys: { only: 'handler', except: 'handler' } };

function help(description: string, example: string, kinds?: Partial<TagHelp>): TagHelp {
  return { description, example, ...kinds };
}

function verb(methods: string, example: string): TagHelp {
  const description = `Makes a route for ${methods}. Without a path it serves those of \`@uri\`, or else the prefix. On a class it sets the default methods.`;
  return help(description, example, { keys });
}

function pattern(name: string, what: string): TagHelp {
  return help(`The named route parameters match only ${what}.`, `@${name} id`, {
    values: 'routeParameter',
  });
}

function source(what: string, example: string): TagHelp {
  return help(`Gives the named parameters their values from ${what}.`, example, {
    values: 'parameter',
  });
}

export const HELP: Record<string, TagHelp | undefined> = {
  get: verb('GET, which answers HEAD too', '@get /users/{id}'),
  head: verb('HEAD', '@head /users/{id}'),
  post: verb('POST', '@post /users'),
  put: verb('PUT', '@put /users/{id}'),
  patch: verb('PATCH', '@patch /users/{id}'),
  delete: verb('DELETE', '@delete /users/{id}'),
  options: verb('OPTIONS', '@options /users'),
  restful: verb('GET, POST, PUT and DELETE', '@restful /tags'),
  any: verb("the config's `anyMethods`", '@any /echo'),
  route: help(
    'Makes a route for the methods that it names. On a class, the path is the prefix.',
    '@route GET|POST /search',
    { values: 'method', keys },
  ),
  api: help('The same as `@route`, in call form only.', "@api(uri='import', method='post')", {
    values: 'method',
    keys,
  }),
  uri: help('Makes a route for each path. On a class it sets the prefix.', '@uri /drafts'),
  method: help('Sets the methods if no verb tag does. It makes no route.', '@method PUT', {
    values: 'method',
  }),
  fallback: help(
    'Answers what nothing else under its prefix matches. The rest of the path is the parameter `rest`.',
    '@fallback',
  ),

  group: help(
    'Gives all routes a prefix and shared settings. Repeated, it serves them once for each.',
    '@group /admin middleware=auth',
    { keys },
  ),
  prefix: help('Goes before the path of each route.', '@prefix /posts'),
  file: help('Names the output file for these routes.', '@file api'),
  env: help('Keeps the routes to these environments. `all` lifts a limit.', '@env local', {
    values: 'environment',
  }),
  version: help("Serves the routes under these of the config's API versions.", '@version(v2)', {
    values: 'version',
  }),

  middleware: help(
    'Runs middleware or providers before the handler, after those that it inherits.',
    '@middleware auth, throttle:5,60',
    guards,
  ),
  withoutMiddleware: help('Removes inherited middleware.', '@withoutMiddleware auth', guards),
  onRequest: help(
    'On Fastify, runs middleware before the body is read.',
    '@onRequest auth',
    guards,
  ),
  routeOptions: help("Sets Fastify's route options.", '@routeOptions(bodyLimit=64 * 1024)', {
    keys: { '*': 'code' },
  }),

  where: help(
    'A route parameter matches only this regular expression.',
    "@where(id, '[1-9]\\d*')",
    { values: 'routeParameter' },
  ),
  whereNumber: pattern('whereNumber', 'digits'),
  whereAlpha: pattern('whereAlpha', 'letters'),
  whereAlphaNumeric: pattern('whereAlphaNumeric', 'letters and digits'),
  whereUuid: pattern('whereUuid', 'a UUID'),
  whereUlid: pattern('whereUlid', 'a ULID'),
  whereIn: help('A route parameter matches only these values.', '@whereIn(id, [draft, live])', {
    values: 'routeParameter',
  }),
  defaults: help(
    'Gives route parameters default values. A last one that has a default becomes optional.',
    '@defaults(id=1)',
    { values: 'routeParameter' },
  ),
  domain: help(
    'Matches only this host. A client chooses its Host header, so this is no guard.',
    '@domain {tenant}.example.com',
  ),
  scheme: help('Matches only http or https.', '@scheme https', { values: keys.scheme }),
  port: help('Matches only this port in the Host header.', '@port 8443'),
  when: help('Matches only requests for which a predicate holds.', '@when(isAjax)', {
    values: 'export',
  }),
  priority: help('A higher priority matches first, however specific the path.', '@priority 10'),

  resource: help(
    'Makes routes of the methods index, create, store, show, edit, update and destroy.',
    "@resource('photos')",
    { keys: resourceKeys },
  ),
  apiResource: help(
    'Makes routes of the methods index, store, show, update and destroy.',
    "@apiResource('photos.comments', shallow=true)",
    { keys: resourceKeys },
  ),
  conventions: help(
    'Makes a route of each method whose name starts with a verb, such as getIndex.',
    '@conventions',
  ),

  des: help('Describes the route in the generated files.', '@des Shows one user'),
  summary: help('Sums the route up in the OpenAPI document.', '@summary One user'),
  deprecated: help('Marks the route as deprecated in the OpenAPI document.', '@deprecated'),
  hidden: help('Leaves the route out of the OpenAPI document.', '@hidden'),
  response: help('Adds an answer to the OpenAPI document.', '@response 404 - No such user'),
  access: help('`public` frees a route from `requireGuard`. It guards nothing.', '@access public', {
    values: ['public', 'private'],
  }),
  name: help("Names the route. On a class, it starts its routes' names.", '@name users.show'),
  meta: help('Sets data that `currentRoute` gives to middleware.', '@meta(roles=[editor])'),
  flag: help("Sets a key of the route's `meta` to true.", '@flag(beta)'),
  tag: help('Adds to `meta.tags`, which are also the OpenAPI tags.', '@tag(users)'),

  fromRoute: help('Gives the named parameters their values from the path.', '@fromRoute(id)', {
    values: 'parameter',
    keys: { '*': 'routeParameter' },
  }),
  fromQuery: source('the query', "@fromQuery(page, perPage='per_page')"),
  fromHeader: source('headers', "@fromHeader(token='x-token')"),
  fromCookie: source('cookies', '@fromCookie(region)'),
  fromBody: source('the body: one takes all of it, and several its fields', '@fromBody(note)'),
  inject: help(
    'Gives the named parameters their values from providers, or else from the option `services`.',
    "@inject(db, author='user')",
    { values: 'parameter', keys: { '*': 'token' } },
  ),
  provides: help(
    'Makes this function the provider of a token for `@inject` and `@middleware`.',
    '@provides user',
    { values: 'token' },
  ),
  validate: help('Checks parts of the request with schemas.', '@validate(body=NewNote)', {
    values: 'export',
    keys: { '*': 'export' },
  }),
  transform: help('Passes the result through a function.', '@transform(toPublic)', {
    values: 'export',
  }),
  status: help('Sets the status of a success.', '@status 201'),
  bind: help(
    "Makes this function, or this class's static `find`, the finder for a route parameter.",
    '@bind post',
    { values: 'routeParameter' },
  ),
  model: help("Asks a route parameter's finder for a model.", "@model(post, key='slug')", {
    values: 'parameter',
  }),
  scopeBindings: help('Gives each finder the model of the parameter before it.', '@scopeBindings'),
  withTrashed: help('Tells finders to include deleted models.', '@withTrashed'),
  hears: help('Makes this function a listener for an event.', "@hears('user.registered')"),
};
