import fc from 'fast-check';

/** Writes a random Express app, with the habits of real ones and paths that often overlap. */
export function randomApp(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 3000 });
  const below = (count: number) => numbers.pop()! % count;
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  const oneIn = (count: number) => below(count) === 0;
  const version = pick([4, 5] as const);
  const isModule = oneIn(2);
  const use = (names: string, from: string) =>
    isModule
      ? `import ${names} from '${from}${from[0] === '.' ? '.js' : ''}';`
      : `const ${names.replace('* as ', '')} = require('${from}');`;
  const publish = (name: string, code: string) =>
    `${isModule ? 'export const ' : 'exports.'}${name} = ${code};`;
  const passing = (body: string) => `(req, res, next) => { ${body}; next(); }`;
  const guards = ['a', 'b', 'c', 'byPath', 'byParams', 'role', 'counted', 'pair', 'wrap', 'failed'];
  const files: Record<string, string> = {
    'settings.js': publish('settings', '{ level: 0 }'),
    'middleware/guards.js': [
      ...['a', 'b', 'c'].map((name) => publish(name, passing(`req.${name} = 1`))),
      publish('byPath', passing('req.seen = req.path')),
      publish('byParams', passing('req.seen = req.params.id')),
      publish('role', `(...roles) => ${passing('req.roles = roles')}`),
      publish('counted', `(most) => { let count = 0; return ${passing('count += most')}; }`),
      publish('pair', `[${passing('req.first = 1')}, ${passing('req.second = 1')}]`),
      publish(
        'wrap',
        '(handle) => (req, res, next) => Promise.resolve(handle(req, res, next)).catch(next)',
      ),
      publish('failed', '(error, req, res, next) => { res.status(500).end(); }'),
    ].join('\n'),
  };
  const imports = (up: string) => [
    use('express', 'express'),
    use('rateLimit', 'express-rate-limit'),
    use('{ settings }', `${up}settings`),
    use(`{ ${guards.join(', ')} }`, `${up}middleware/guards`),
    ...[0, 1].map((index) => use(`* as c${index}`, `${up}controllers/c${index}`)),
  ];
  const controllers: string[][] = [[], []];
  let count = 0;
  /** One route that stays holds back its router, so most guards and paths have to be easy ones. */
  const isEasy = () => !oneIn(6);

  const path = (depth: number) => {
    const segment = (at: number) =>
      oneIn(3)
        ? `:${pick(['id', 'key'])}${depth + at || ''}${version === 4 && oneIn(8) ? '(\\\\d+)' : ''}`
        : pick(['x', 'y', 'z']);
    const own = depth === 0 && isEasy() ? [`u${count++}`] : [];
    const rest = Array.from({ length: below(3 - own.length) }, (_, at) => segment(at));
    const text = `/${[...own, ...rest].join('/')}`;
    return depth === 0 && text !== '/' && oneIn(12)
      ? text + (version === 4 ? '/:more?' : '{/:more}')
      : text;
  };
  const guard = (): string =>
    isEasy()
      ? `role(${count++}, ${pick(['1', '[2, true]', 'a', 'b', 'settings.level'])})`
      : pick([
          () => pick(['a', 'b', 'c']),
          () => pick(['a', 'b', 'c', 'byPath', 'byParams', 'pair', 'local']),
          () =>
            `role('r${below(3)}', ${pick(['1', '[2, true]', '{ level: 2 * 3 }', 'LEVEL', 'a', '/^a+$/i', 'settings.level', 'settings.level', 'early'])})`,
          () => `counted(${below(2)})`,
          () =>
            pick([
              `rateLimit({ max: ${below(2)} })`,
              oneIn(3) ? passing(`req.inline = ${count++}`) : 'role(settings.level)',
              `[role(${count++}), c]`,
            ]),
        ])();
  const steps = () => {
    const [index, name] = [below(2), `h${count++}`];
    const body = oneIn(12) ? passing(`req.${name} = 1`) : `(req, res) => { res.send('${name}'); }`;
    const code = oneIn(3) ? `wrap(async ${body})` : body;
    const isInline = oneIn(8);
    const isReused = !isInline && controllers[index].length > 0 && oneIn(6);
    if (!isInline && !isReused) controllers[index].push(publish(name, code));
    const handler = isInline
      ? code
      : `c${index}.${isReused ? /h\d+/.exec(pick(controllers[index]))![0] : name}`;
    return [...Array.from({ length: pick([0, 0, 1, 1, 2]) }, guard), handler].join(', ');
  };
  const verb = () =>
    pick([
      'get',
      'get',
      'get',
      'post',
      'post',
      'put',
      'delete',
      oneIn(3) ? pick(['all', 'options', 'head']) : 'get',
    ]);

  const routers: string[] = [];
  const body = (name: string, depth: number, up: string, header: string[]): string[] => {
    const child = () => {
      const known = routers.filter((each) => each.endsWith(`d${depth}`));
      const own = known.length > 0 && oneIn(5) ? pick(known) : router(depth);
      const line = use(own, `${up === './' ? './routes/' : './'}${own}`);
      if (!header.includes(line)) header.push(line);
      return own;
    };
    const mountPath = () =>
      oneIn(8) ? path(depth * 3) : `/${pick(['m', 'n', 'o', 'x'])}${below(4) || ''}`;
    const route = () =>
      `${name}.${verb()}(${oneIn(10) ? `['${path(0)}', '/w${count}']` : `'${path(0)}'`}, ${steps()});`;
    const mount = () =>
      depth > 2
        ? route()
        : `${name}.use('${mountPath()}', ${oneIn(3) ? `${guard()}, ` : ''}${child()});`;
    const kinds = [
      ...(depth === 1
        ? [route, mount, mount, mount, mount, mount]
        : [route, route, route, route, route, mount]),
      () => `${name}\n  .route('${path(0)}')\n  .get(${steps()})\n  .post(${steps()});`,
      () => `${name}.use(${oneIn(3) ? `'${path(9)}', ` : ''}${guard()});`,
      () =>
        pick([
          () =>
            `if (process.env.NODE_ENV ${pick(['===', '!=='])} '${pick(['production', 'test'])}') {\n  ${pick([route, mount])()}\n}`,
          () =>
            `if (process.env.${pick(['FLAG', "NODE_ENV === 'test'"])}) ${name}.use('${path(9)}', ${guard()});`,
          () =>
            depth > 2
              ? route()
              : `[['${mountPath()}', ${child()}], ['${mountPath()}', ${child()}]].forEach(([path, each]) => ${name}.use(path, each));`,
          () => `${name}.use('${mountPath()}', express.static('files'));`,
          () => `settings.level = ${count++};`,
          () => `settings.level = ${count++};`,
          () => (oneIn(2) ? `${name}.use(failed);` : route()),
        ])(),
    ];
    return [
      `const LEVEL = ${count++};`,
      'const early = settings.level;',
      `const local = ${passing(`req.local = ${count++}`)};`,
      ...Array.from({ length: 2 + below(4) }, () => pick(kinds)()),
    ];
  };
  const router = (depth: number) => {
    const name = `r${count++}d${depth}`;
    const header = imports('../');
    const lines = body('router', depth + 1, '../', header);
    const options = pick([
      '',
      '',
      '{ mergeParams: true }',
      '{ mergeParams: true }',
      oneIn(4) ? '{ strict: true }' : '',
    ]);
    files[`routes/${name}.js`] = [
      ...header,
      '',
      `const router = express.Router(${options});`,
      ...lines,
      '',
      isModule ? 'export default router;' : 'module.exports = router;',
      '',
    ].join('\n');
    routers.push(name);
    return name;
  };

  const header = imports('./');
  const lines = body('app', 1, './', header);
  // A second entry adds a route from outside, mounts a router itself, or lacks what the first adds.
  const second = pick(['none', 'adds', 'mounts', 'lacks']);
  const end = [
    ...(second === 'adds' || second === 'lacks'
      ? []
      : ["app.use((req, res) => { res.status(404).send('Not found'); });", 'app.use(failed);']),
    isModule ? 'export default app;' : 'module.exports = app;',
    '',
  ];
  const mounting = (name: string) => `${use(name, `./routes/${name}`)}\napp.use('/m', ${name});`;
  const takesApp = use('app', './app');
  if (second === 'lacks') files['main.js'] = `${takesApp}\n${mounting(router(2))}`;
  if (second === 'mounts')
    files['second.js'] =
      `${use('express', 'express')}\nconst app = express();\n${mounting(routers[0] ?? router(2))}`;
  else if (second !== 'none')
    files['second.js'] =
      `${takesApp}\n${second === 'adds' ? "app.all('/:a/:b', (req, res) => { res.send('outside'); });" : 'app.listen(0);'}`;
  files['app.js'] = [
    ...header,
    '',
    'const app = express();',
    'app.use(express.json());',
    ...lines,
    ...end,
  ].join('\n');
  controllers.forEach((own, index) => {
    files[`controllers/c${index}.js`] =
      `${use('{ wrap }', '../middleware/guards')}\n\n${own.join('\n\n')}\n`;
  });
  const entry = second === 'lacks' ? 'main.js' : 'app.js';
  return { files, version, isModule, entry, others: second === 'none' ? [] : ['second.js'] };
}
