import type { DecoratorUse } from '../../../model/decorators.js';
import type { Argument } from '../../../model/route.js';
import type { Member } from '../../../model/source.js';

/* What the decorators of tsoa, NestJS and routing-controllers do under their own routers. */

export type Effect =
  /** It makes a route. An empty `method` stands for any. */
  | { kind: 'route'; method: string }
  | { kind: 'prefix' }
  /** It runs code that may refuse the request, or tells such code what to demand. */
  | { kind: 'guard' }
  /** It lifts its class's `@Security`. */
  | { kind: 'exemption' }
  | { kind: 'status' }
  /** It fills a parameter. With `key`, from one value of that part, which its argument may name. */
  | { kind: 'source'; from: Argument['from'][]; key?: 'or its own name' | 'or all' }
  /** It changes the request or the answer in another way. */
  | { kind: 'behaviour' }
  | { kind: 'documentation' };

export type ForeignDecorator = Effect & {
  library: string;
  name: string;
  /** What to write in its place. `$1` stands for its first argument, and `$name` for its parameter. */
  ours: string;
};

/** A decorator in the user's code, with a library's decorator that it is or calls. */
export interface Leftover {
  file: string;
  use: DecoratorUse;
  foreign: ForeignDecorator;
  /** It is the project's own decorator, so its arguments are not those of `foreign`. */
  isWrapped: boolean;
  /** The method or class that it stands on. */
  on: Member;
}

type Rows = Record<string, Effect & { ours: string }>;

function each(names: string, effect: Effect, ours: string): Rows {
  return Object.fromEntries(names.split(' ').map((name) => [name, { ...effect, ours }]));
}

function verbs(names: string): Rows {
  const rows = names.split(' ').map((name) => {
    const method = name.replace(/Method$/, '').toUpperCase();
    const isCommon = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(method);
    const tag = isCommon ? `@${method.toLowerCase()}` : `@route ${method}`;
    return each(name, { kind: 'route', method }, `${tag} /$1`);
  });
  return Object.assign({}, ...rows) as Rows;
}

const guard = (names: string, ours = '@middleware'): Rows => each(names, { kind: 'guard' }, ours);
const behaviour = (names: string, ours: string): Rows => each(names, { kind: 'behaviour' }, ours);
const documentation = (names: string, ours: string): Rows =>
  each(names, { kind: 'documentation' }, ours);

const TAGS = {
  params: 'fromRoute',
  query: 'fromQuery',
  headers: 'fromHeader',
  cookies: 'fromCookie',
  body: 'fromBody',
};

function value(names: string, part: keyof typeof TAGS, key?: 'or its own name' | 'or all'): Rows {
  const from: Argument['from'][] = part === 'params' ? [part, 'model'] : [part];
  return each(names, { kind: 'source', from, key }, `@${TAGS[part]}($name='$1')`);
}

const object = (names: string, from: Argument['from'], name: string): Rows =>
  each(names, { kind: 'source', from: [from, 'context'] }, `a parameter named ${name}`);
const injected = (names: string): Rows =>
  each(names, { kind: 'source', from: ['provider', 'service'] }, '@inject($name), with a provider');
const upload = (names: string): Rows =>
  each(names, { kind: 'source', from: ['body'] }, 'a File in the body');

const HEADERS = 'return reply(value, { headers })';

const TSOA: Rows = {
  ...verbs('Get Post Put Patch Delete Head Options'),
  ...each('Route', { kind: 'prefix' }, '@group /$1'),
  ...guard('Security Middlewares'),
  ...each('NoSecurity', { kind: 'exemption' }, '@withoutMiddleware'),
  ...each('SuccessResponse', { kind: 'status' }, '@status($1)'),
  ...value('Path', 'params', 'or its own name'),
  ...value('Query', 'query', 'or its own name'),
  ...value('Queries', 'query'),
  ...value('Header', 'headers', 'or its own name'),
  ...value('Body', 'body'),
  ...value('BodyProp FormField', 'body', 'or its own name'),
  ...upload('UploadedFile UploadedFiles'),
  ...object('Request', 'request', 'request'),
  ...injected('RequestProp Inject'),
  ...each('Res', { kind: 'source', from: [] }, 'throw new HttpError(status), or return a reply'),
  ...documentation('Response Produces', '@response'),
  ...documentation('Tags', '@tag(…)'),
  ...documentation('Hidden', '@hidden'),
  ...documentation('Deprecated', '@deprecated'),
  ...documentation('OperationId', '@name'),
  ...documentation('Example Extension Consumes CustomAttribute', ''),
};

const NEST: Rows = {
  ...verbs('Get Post Put Patch Delete Head Options Search QueryMethod'),
  ...verbs('Propfind Proppatch Mkcol Copy Move Lock Unlock'),
  ...each('All RequestMapping', { kind: 'route', method: '' }, '@any /$1'),
  ...each('Sse', { kind: 'route', method: 'GET' }, '@get /$1, on an async generator'),
  ...each('Controller', { kind: 'prefix' }, '@group /$1'),
  ...guard('UseGuards'),
  ...guard('SetMetadata', '@meta, and the guard that reads it with @middleware'),
  ...each('HttpCode', { kind: 'status' }, '@status($1)'),
  ...behaviour('Header', HEADERS),
  ...behaviour('Redirect', 'return redirect(url)'),
  ...behaviour('Render', 'a handler that renders the template itself'),
  ...behaviour('UseInterceptors SerializeOptions', '@transform or @middleware'),
  ...behaviour('UsePipes', "the parameters' types, or @validate"),
  ...behaviour('UseFilters', "throw new HttpError(status), or the app's error handler"),
  ...behaviour('Version', '@version($1)'),
  ...behaviour('Bind', '@fromQuery and its kin'),
  ...value('Param', 'params', 'or all'),
  ...value('HostParam', 'params', 'or all'),
  ...value('Query', 'query', 'or all'),
  ...value('Headers', 'headers', 'or all'),
  ...value('Cookies', 'cookies', 'or all'),
  ...value('Body', 'body', 'or all'),
  ...value('RawBody', 'body'),
  ...upload('UploadedFile UploadedFiles'),
  ...object('Req Request', 'request', 'request'),
  ...object('Res Response', 'response', 'response'),
  ...object('Next', 'next', 'next'),
  ...each('SseSignal', { kind: 'source', from: ['signal'] }, 'a parameter of type AbortSignal'),
  ...injected('Session Ip SignedCookies createParamDecorator'),
};

const ROUTING_CONTROLLERS: Rows = {
  ...verbs('Get Post Put Patch Delete Head'),
  ...each('All Method', { kind: 'route', method: '' }, '@any or @route'),
  ...each('Controller JsonController', { kind: 'prefix' }, '@group /$1'),
  ...guard('Authorized UseBefore'),
  ...each('HttpCode', { kind: 'status' }, '@status($1)'),
  ...behaviour('Header ContentType Location', HEADERS),
  ...behaviour('Redirect', 'return redirect(url)'),
  ...behaviour('Render', 'a handler that renders the template itself'),
  ...behaviour('OnUndefined OnNull', 'throw new HttpError($1), or return a reply'),
  ...behaviour('UseAfter', 'a middleware with a terminate function'),
  ...behaviour('UseInterceptor ResponseClassTransformOptions', '@transform'),
  ...value('Param', 'params', 'or its own name'),
  ...value('Params', 'params'),
  ...value('QueryParam', 'query', 'or its own name'),
  ...value('QueryParams', 'query'),
  ...value('HeaderParam', 'headers', 'or its own name'),
  ...value('HeaderParams', 'headers'),
  ...value('CookieParam', 'cookies', 'or its own name'),
  ...value('CookieParams', 'cookies'),
  ...value('Body', 'body'),
  ...value('BodyParam', 'body', 'or its own name'),
  ...upload('UploadedFile UploadedFiles'),
  ...object('Req', 'request', 'request'),
  ...object('Res', 'response', 'response'),
  ...object('Ctx', 'context', 'ctx'),
  ...injected('CurrentUser Session SessionParam State createParamDecorator'),
};

const NEST_SWAGGER: Rows = {
  ...documentation('ApiTags', '@tag(…)'),
  ...documentation('ApiOperation', '@summary'),
  ...documentation('ApiResponse ApiOkResponse ApiCreatedResponse ApiNotFoundResponse', '@response'),
  ...documentation('ApiExcludeEndpoint ApiExcludeController', '@hidden'),
  ...documentation('ApiBearerAuth ApiBasicAuth ApiCookieAuth ApiSecurity', 'openapi.security'),
};

const TSOA_PACKAGE = /^(?:tsoa(?:-next)?|@tsoa(?:-next)?\/runtime)(?:\/|$)/;

const PACKAGES: [specifier: RegExp, library: string, Rows][] = [
  [TSOA_PACKAGE, 'tsoa', TSOA],
  [/^@nestjs\/common(?:\/|$)/, 'NestJS', NEST],
  [/^@nestjs\/core(?:\/|$)/, 'NestJS', guard('Reflector', NEST.SetMetadata!.ours)],
  [/^@nestjs\/swagger(?:\/|$)/, 'NestJS', NEST_SWAGGER],
  [/^@nestjs\/throttler$/, 'NestJS', guard('Throttle')],
  [/^@nestjs\/cache-manager$/, 'NestJS', behaviour('CacheKey CacheTTL', '@middleware')],
  [/^routing-controllers(?:\/|$)/, 'routing-controllers', ROUTING_CONTROLLERS],
];

/** The decorator that a package exports under a name. */
export function decoratorFrom(specifier: string, name: string): ForeignDecorator | undefined {
  const [, library, rows] = PACKAGES.find(([pattern]) => pattern.test(specifier)) ?? [];
  return rows && Object.hasOwn(rows, name)
    ? { ...rows[name]!, library: library!, name }
    : undefined;
}

/** A decorator whose origin is not known, but which is named like a guard of one of the libraries. */
export function guardNamed(name: string): ForeignDecorator | undefined {
  return /^(?:Security|Middlewares|UseGuards|Roles|Authorized|UseBefore)$/.test(name)
    ? { kind: 'guard', library: '', name, ours: '@middleware' }
    : undefined;
}

export function isTsoaController(specifier: string, name: string): true | undefined {
  return (name === 'Controller' && TSOA_PACKAGE.test(specifier)) || undefined;
}
