import { expect, test } from 'vitest';
import { doc, guards, Project } from '../../support/project.js';

test("if a guard's name is written in a route's tags, it runs or generation fails", async () => {
  const writings = [
    '@middleware X',
    '@middleware(X)',
    '@Middleware ( "X" )',
    '@middleware: X',
    '@middleware=X',
    '@middleware [X]',
    '@middleware{X}',
    '@middlewares X',
    '@midleware X',
    '@middleware audit, X',
    '@middleware audit X',
    '@middleware audit and X',
    '@middleware audit; X',
    '@middleware audit | X',
    '@middleware audit\nX',
    '@middleware audit,\nX',
    '@middleware\nX',
    '@middleware\n- X',
    '@middleware(audit), X',
    '@middleware(audit)(X)',
    '@middleware audit - X',
    '@middleware throttle:5,X',
    '@middleware throttle:5, X',
    'middleware=X',
    "middleware: 'X'",
    '@use X',
    '＠middleware X',
    '@ middleware X',
    '@@middleware X',
    '@middleware（X）',
  ];
  const shapes = [
    '@get /p W',
    '@get /p\nW',
    "@get('/p') W",
    "@get('/p')\nW",
    'W\n@get /p',
    'Prose. W\n@get /p',
    '@get /p - prose W',
    '@des Some words W\n@get /p',
    '@get /p\n@param req W',
    '@get /p\n- W',
    '@get /p\n* W',
    '@get /p\n\tW',
    '```\n@get /p\nW',
  ];
  const cases = shapes
    .flatMap((shape) => writings.map((writing) => shape.replace('W', writing.replace('X', 'auth'))))
    .filter(
      (text) =>
        /[@＠] ?\w*(?:ware|use)|@get\S* ?\S*\s+middleware/.test(text) &&
        !/(?:Prose\.|prose|words|req|-) @use/.test(text),
    );
  const files = cases.map((text, index) => [
    `src/controllers/c${index}.ts`,
    `import 'x';\n${doc(...text.replace('/p', `/p${index}`).split('\n'))}export function show(req, res) {}`,
  ]);
  const { routes, problems } = await new Project({
    ...Object.fromEntries(files),
    'src/middleware/a.ts': guards('auth', 'audit', 'throttle'),
  }).scan();
  const dropped = cases.filter((_, index) => {
    const fails = problems.some(
      ({ file, severity }) => severity === 'error' && file.endsWith(`/c${index}.ts`),
    );
    return !fails && !routes.find(({ path }) => path === `/p${index}`)?.middleware.includes('auth');
  });
  expect(cases.length).toBeGreaterThan(300);
  expect(dropped).toEqual([]);
});
