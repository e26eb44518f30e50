import { importLine, moduleText, type Style } from './style.js';

/* The text of the files that `init` writes for every framework, as Prettier's defaults lay it out. */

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
export function controllerFile(style: Style, isLocal: boolean): string {
  const sample = style.lang === 'ts' ? TYPED_CONTROLLER : DOCUMENTED_CONTROLLER;
  const body = isLocal ? sample.replace(' * @status', ' * @env local\n$&') : sample;
  return moduleText({ imports: [], body }, style);
}

export const GITIGNORE = `node_modules
dist
.env
`;

export function prettierIgnore(out: string): string {
  return `# docroute writes these, and takes a change to them for an edit of yours.\n/${out}\n/openapi.json\n`;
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
    const code = `${style === 'json' ? `"${key}"` : key}: ${JSON.stringify(value)}`;
    return comment ? [`  // ${comment}\n`, `  ${code},\n`] : `  ${code},\n`;
  });
  const object = lines.length > 0 ? `{\n${lines.join('')}}` : '{}';
  if (style === 'json') return `${object.replace(/,\n\}$/, '\n}')}\n`;
  const exported = style.usesRequire ? 'module.exports =' : 'export default';
  return `${importLine('{ defineConfig }', 'docroute', style)}\n\n${exported} defineConfig(${object});\n`;
}
