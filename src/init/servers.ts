import type { FrameworkName } from '../model/frameworks/index.js';
import { moduleText, type Module, type Style } from './style.js';

/* The app, its error handlers and its server in a new project, as Prettier's defaults lay them out. */

/** The annotation `: Type` in TypeScript, and nothing in JavaScript. */
type Annotate = (type: string) => string;

interface Server {
  /** What the server needs besides the framework's own packages. */
  packages: string[];
  types: string[];
  /** It exports `app`, and may call `registerRoutes`. */
  app: Module;
  /** The handlers for what no route answers. They may use `TYPE`, `problem` and `statusOf`. */
  errors: (as: Annotate) => Module;
  /** It makes `app` listen on `port`, and then calls `ready`. */
  listen: Module;
}

export const REGISTER = 'registerRoutes(app, { errors: "problem" });';

export const SERVERS: Record<FrameworkName, Server> = {
  express: {
    packages: [],
    types: ['@types/express'],
    app: {
      imports: [
        ['express', 'express'],
        ['{ notFound, onError }', './errors.js'],
      ],
      body: `export const app = express();
${REGISTER}
app.use(notFound, onError);
`,
    },
    errors: (as) => ({
      imports: [['type { ErrorRequestHandler, RequestHandler }', 'express']],
      body: `export const notFound${as('RequestHandler')} = (_req, res) => {
  res.status(404).type(TYPE).send(problem(404));
};

export const onError${as('ErrorRequestHandler')} = (error, _req, res, next) => {
  if (res.headersSent) return next(error);
  const status = statusOf(error);
  res.status(status).type(TYPE).send(problem(status));
};
`,
    }),
    listen: { imports: [], body: 'app.listen(port).on("listening", ready);\n' },
  },

  fastify: {
    packages: [],
    types: [],
    app: {
      imports: [
        ['Fastify', 'fastify'],
        ['{ notFound, onError }', './errors.js'],
      ],
      body: `export const app = Fastify({ frameworkErrors: onError });
app.setNotFoundHandler(notFound);
app.setErrorHandler(onError);
${REGISTER}
`,
    },
    errors: (as) => ({
      imports: [['type { FastifyReply }', 'fastify']],
      body: `export function notFound(_req${as('unknown')}, reply${as('FastifyReply')}) {
  reply.code(404).type(TYPE).send(problem(404));
}

export function onError(error${as('unknown')}, _req${as('unknown')}, reply${as('FastifyReply')}) {
  const status = statusOf(error);
  reply.code(status).type(TYPE).send(problem(status));
}
`,
    }),
    // By default Fastify listens on localhost alone, where nothing outside a container reaches it.
    listen: { imports: [], body: 'app.listen({ port, host: "0.0.0.0" }).then(ready);\n' },
  },

  koa: {
    packages: [],
    types: ['@types/koa'],
    app: {
      imports: [
        ['Koa', 'koa'],
        ['{ answerErrors }', './errors.js'],
      ],
      body: `export const app = new Koa();
app.use(answerErrors);
${REGISTER}
`,
    },
    errors: (as) => ({
      imports: [['type { Context, Middleware }', 'koa']],
      body: `function send(ctx${as('Context')}, status${as('number')}) {
  ctx.status = status;
  ctx.type = TYPE;
  ctx.body = problem(status);
}

export const answerErrors${as('Middleware')} = async (ctx, next) => {
  try {
    await next();
    if (ctx.status === 404 && ctx.body === undefined) send(ctx, 404);
  } catch (error) {
    if (ctx.headerSent) throw error;
    send(ctx, statusOf(error));
  }
};
`,
    }),
    listen: { imports: [], body: 'app.listen(port, ready);\n' },
  },

  hono: {
    packages: ['@hono/node-server'],
    types: [],
    app: {
      imports: [
        ['{ Hono }', 'hono'],
        ['{ notFound, onError }', './errors.js'],
      ],
      body: `export const app = new Hono();
${REGISTER}
app.notFound(notFound);
app.onError(onError);
`,
    },
    errors: (as) => ({
      imports: [['{ HTTPException }', 'hono/http-exception']],
      body: `function respond(status${as('number')}, headers = new Headers()) {
  headers.set("Content-Type", TYPE);
  return new Response(problem(status), { status, headers });
}

export const notFound = () => respond(404);

export function onError(error${as('Error')}) {
  // Hono's own middleware puts headers such as WWW-Authenticate there.
  const refusal = error instanceof HTTPException ? error.res : undefined;
  return respond(statusOf(error), new Headers(refusal?.headers));
}
`,
    }),
    listen: {
      imports: [['{ serve }', '@hono/node-server']],
      body: 'serve({ fetch: app.fetch, port }, ready);\n',
    },
  },
};

const problems = (
  as: Annotate,
): string => `// The routes answer their own errors with problem documents (RFC 9457). This
// file does the same for an unknown path, and for a failure outside the routes.

const TYPE = "application/problem+json";

function problem(status${as('number')}) {
  const title = STATUS_CODES[status];
  return JSON.stringify({ type: "about:blank", title, status, detail: title });
}

/** A client learns only the status of an error. An unexpected one is logged. */
function statusOf(error${as('unknown')})${as('number')} {
  const { statusCode, status = statusCode } = Object(error);
  if (status >= 400 && status < 500) return status;
  console.error(error);
  return status >= 500 && status < 600 ? status : 500;
}
`;

const PORT = `const port = Number(process.env.PORT ?? 3000);
const ready = () => console.log(\`Listening on http://localhost:\${port}\`);
`;

/** The text of each file in `src`, by its name without the extension. */
export function serverFiles(framework: FrameworkName, style: Style): Record<string, string> {
  const { app, errors, listen } = SERVERS[framework];
  const as: Annotate = (type) => (style.lang === 'ts' ? `: ${type}` : '');
  const handlers = errors(as);
  const text = (imports: Module['imports'], body: string): string =>
    moduleText({ imports, body }, style);
  return {
    app: text([...app.imports, ['{ registerRoutes }', './routes/index.js']], app.body),
    errors: text(
      [['{ STATUS_CODES }', 'node:http'], ...handlers.imports],
      `${problems(as)}\n${handlers.body}`,
    ),
    server: text([...listen.imports, ['{ app }', './app.js']], PORT + listen.body),
  };
}
