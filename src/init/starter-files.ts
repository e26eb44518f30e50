import type { Starter } from '../model/frameworks/framework.js';

/* The text of the files that `init` writes. */

export interface Style {
  lang: 'ts' | 'js';
  /** JavaScript in a CommonJS package. */
  usesRequire: boolean;
}

/** `binding` is a name, or names in braces. */
export function importLine(binding: string, from: string, { usesRequire }: Style): string {
  return usesRequire
    ? `const ${binding} = require('${from}');`
    : `import ${binding} from '${from}';`;
}

const TYPED_CONTROLLER = `interface NewGreeting {
  /** @minLength 1 @maxLength 40 */
  name: string;
}

interface Greeting {
  message: string;
}

/**
 * Greet somebody by name. A body that does not fit NewGreeting gets a 400.
 * @post /greetings
 * @status 201
 */
export function greet(body: NewGreeting): Greeting {
  return { message: \`Hello, \${body.name}!\` };
}
`;

const DOCUMENTED_CONTROLLER = `/**
 * Greet somebody by name. A body that does not fit its type gets a 400.
 * @post /greetings
 * @status 201
 * @param {{ name: string }} body
 * @returns {{ message: string }}
 */
export function greet(body) {
  return { message: \`Hello, \${body.name}!\` };
}
`;

/** With `isLocal`, for an app that is in use, the sample stays out of production. */
export function controllerFile({ lang, usesRequire }: Style, isLocal: boolean): string {
  const sample = lang === 'ts' ? TYPED_CONTROLLER : DOCUMENTED_CONTROLLER;
  const text = isLocal ? sample.replace(' * @status', ' * @env local\n$&') : sample;
  return usesRequire ? `${text.replace('export ', '')}\nmodule.exports = { greet };\n` : text;
}

const READY = 'console.log(`Listening on http://localhost:${port}`)';

export const REGISTER = "registerRoutes(app, { errors: 'problem' });";

export function serverFile({ imports, create, listen }: Starter, style: Style): string {
  const lines = [...imports, ['{ registerRoutes }', './routes/index.js'] as const].map(
    ([binding, from]) => importLine(binding, from, style),
  );
  return `${lines.join('\n')}\n\n${create}\n${REGISTER}\n\nconst port = Number(process.env.PORT ?? 3000);\n${listen(READY)}\n`;
}

export const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2022",
    "module": "NodeNext",
    "types": ["node"],
    "rootDir": "src",
    "outDir": "dist",
    "strict": true,
    "skipLibCheck": true
  },
  "include": ["src"]
}
`;

export type Setting = [key: string, value: string | boolean, comment?: string];

/**
 * Safer options that new projects get. They are off by default, since they would change what an
 * existing project does.
 */
export const SAFE_OPTIONS: Setting[] = [
  ['unknownFields', 'strip', "A handler never sees a field that its parameter's type lacks."],
  ['trimResults', true, "A client never sees a field that the handler's result type lacks."],
];

export const STRICT: Setting = [
  'strict',
  true,
  'A warning means that a guard may be missing, so it fails the run.',
];

export function configFile(settings: Setting[], style: Style | 'json'): string {
  const lines = settings.flatMap(([key, value, comment]) => {
    const code =
      style === 'json'
        ? `"${key}": ${JSON.stringify(value)}`
        : `${key}: ${typeof value === 'string' ? `'${value}'` : value}`;
    return comment ? [`  // ${comment}\n`, `  ${code},\n`] : `  ${code},\n`;
  });
  const object = lines.length > 0 ? `{\n${lines.join('')}}` : '{}';
  if (style === 'json') return `${object.replace(/,\n\}$/, '\n}')}\n`;
  const exported = style.usesRequire ? 'module.exports =' : 'export default';
  return `${importLine('{ defineConfig }', 'docroute', style)}\n\n${exported} defineConfig(${object});\n`;
}
