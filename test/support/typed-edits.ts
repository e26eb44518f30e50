import { seeded } from './edits.js';
import { Project } from './project.js';

/** The edits after which the checker has nothing new to say. */
export const HARMLESS = ['path', 'guard', 'prose', 'blankLines', 'declaredBody', 'scriptProse'];

/**
 * A project whose types all take the checker, and a function that makes one random edit to it and says
 * which. Each edit picks another text for one slot of the files.
 */
export function typedProject(seed: number) {
  const { pick } = seeded(seed);
  const choices = {
    path: ['/a', '/much/longer'],
    guard: ['', ' * @middleware one\n', ' * @middleware one\n * @middleware two\n'],
    prose: ['', ' * Prose.\n', ' * More\n *\n * prose.\n'],
    blankLines: ['', '\n', '// A remark.\n\n'],
    declaredBody: ['', 'const unused = 1;\n', 'if (id > 1) {\nconsole.log(id);\n}\n'],
    scriptProse: ['', ' * Prose.\n', ' * More\n * prose.\n'],
    inferredBody: ['1', "'one'", '[true]'],
    calledBody: ['size: 1', "size: 'big'", 'size: 1, more: true'],
    declaredResult: ['number', 'string'],
    narrowing: ['', 'mode = 1;\n'],
    scriptType: ['string', 'number', '{ deep: boolean }'],
    scriptBody: ['1', "'one'"],
    constraint: [
      '',
      '/** @maxLength 9 */',
      '/**\n * A title.\n * @minLength 2\n */',
      '/** @minimum 1 */',
    ],
    classProse: ['', '/** A row. */', '/** A row\n * of a table. */'],
    literal: ['a\nb', 'a \nb', 'a\n\nb'],
    global: ['by: string', 'by: number'],
  };
  type Slot = keyof typeof choices;
  const slots = Object.keys(choices) as Slot[];
  const now = Object.fromEntries(slots.map((slot) => [slot, choices[slot][0]])) as Record<
    Slot,
    string
  >;
  const files = () => ({
    'src/controllers/a.ts': `import { count, mode$, Row, summary, type Draft } from '../lib/rows.js';
${now.blankLines}/**
${now.guard} * @group /rows
 */
export class Rows {
  /**
${now.prose} * @get ${now.path}
   */
  inferred() {
    return { value: ${now.inferredBody}, count: count(1), ...summary(), mode: mode$() };
  }

  /** @get /{id} */
  async declared(id: number): Promise<Row> {
    ${now.declaredBody}return new Row();
  }

  /** @post /drafts @fromBody(draft) */
  add(draft: Required<Draft>, query: Required<Own>) {
    return draft;
  }

  /** @post /hooks @fromBody(hook) */
  hook(hook: Required<Hook>): void {}
}

interface Own {
  /** @maxLength 3 */
  own?: string;
}

interface Hook {
  call: () => void;
}
`,
    'src/controllers/b.js': `/**
${now.scriptProse} * @post /script
 * @param {Required<{ a: ${now.scriptType} }>} body
 */
export function script(body) {
  return { body, own: ${now.scriptBody} };
}
`,
    'src/lib/rows.ts': `${now.blankLines}let mode: string | number = 'a';
mode = 'b';
export const mode$ = () => mode;

export function count(id: number): ${now.declaredResult} {
  ${now.declaredBody}return null!;
}

export function reset(): void {
  ${now.narrowing}
}

export const summary = () => ({ ${now.calledBody}, text: \`${now.literal}\` as const });

${now.classProse}
export class Row {
  id = 1;
}

export interface Draft extends Audited {
  ${now.constraint}
  title?: string;
  /** @minItems 1 */
  misfit?: boolean;
}
`,
    'src/globals.d.ts': `interface Audited { ${now.global} }`,
  });
  const project = new Project({
    'docroute.config.cjs': `module.exports = { openapi: { output: 'src/routes/openapi.json' } };`,
    'tsconfig.json': {
      compilerOptions: { module: 'NodeNext', lib: ['ES2022'], types: [], allowJs: true },
    },
    'src/middleware/a.ts':
      'export function one(req, res, next) {}\nexport function two(req, res, next) {}',
    ...files(),
  });
  let left: Slot[] = [];
  const edit = (): string => {
    if (left.length === 0) left = [...slots];
    const slot = pick(left);
    left = left.filter((other) => other !== slot);
    now[slot] = pick(choices[slot].filter((text) => text !== now[slot]));
    const changed = Object.entries(files()).filter(([file, text]) => project.read(file) !== text);
    project.write(Object.fromEntries(changed));
    return slot;
  };
  return { project, edit, kinds: slots.length };
}
