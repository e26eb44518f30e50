// The output of the conformance fixture, which uses every support module, under older compilers and the linter.
import { ESLint } from 'eslint';
import lint from 'typescript-eslint';
import { beforeAll, describe, expect, test } from 'vitest';
import { CONFIG } from '../../conformance/suite.js';
import { load, STRICTEST, TARGETS } from '../../support/project.js';
import { projectWithKit } from '../../support/serve.js';
import { bareProject, sh } from '../support/shell.js';

const VERSIONS = ['5.0', '5.5', '6.0'];

const compilers = bareProject({
  'package.json': {
    dependencies: Object.fromEntries(VERSIONS.map((v) => [`ts${v}`, `npm:typescript@${v}`])),
  },
});
beforeAll(() => sh(compilers, 'npm install --prefer-offline --ignore-scripts --no-bin-links'));

const LOOSE = `/** @get /loose/any */
export async function anything(): Promise<any> { return JSON.parse(await Promise.resolve('1')); }`;

describe.each(TARGETS)('%s', (target) => {
  const project = projectWithKit(target, { 'src/controllers/loose.ts': LOOSE });
  const { erasableSyntaxOnly: _since58, ...compilerOptions } = STRICTEST;
  beforeAll(async () => {
    project
      .install('zod', 'valibot')
      .copy('test/conformance/fixture', 'src')
      .write({ 'tsconfig.json': { compilerOptions, include: ['src'] } });
    expect((await project.attempt(CONFIG)).files.length).toBeGreaterThan(50);
  });

  // The frameworks' own types may need a newer compiler, so only the generated files are judged.
  test.each(VERSIONS)('compiles with TypeScript %s', (version) => {
    const ts = load(compilers.path(`node_modules/ts${version}`));
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, project.dir);
    const files = Object.keys(project.tree()).map((file) => project.path(`src/routes/${file}`));
    const typeRoots = [project.path('node_modules/@types')];
    const program = ts.createProgram(files, { ...options, typeRoots });
    const errors = files
      .map((file) => program.getSourceFile(file))
      .flatMap((file) => [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ]);
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).toBe('');
  });

  test("passes typescript-eslint's type-checked rules", async () => {
    const parserOptions = { project: true, tsconfigRootDir: project.dir };
    const overrideConfig = [
      ...lint.configs.recommendedTypeChecked,
      { languageOptions: { parserOptions } },
    ];
    const eslint = new ESLint({ cwd: project.dir, overrideConfigFile: true, overrideConfig });
    const results = await eslint.lintFiles('src/routes');
    expect(results.length).toBe(Object.keys(project.tree()).length);
    expect(
      results.flatMap(({ filePath, messages }) =>
        messages.map((each) => `${filePath}:${each.line} ${each.ruleId}`),
      ),
    ).toEqual([]);
  });
});
