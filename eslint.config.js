import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Each folder under src/, and the others that it may import. docs/architecture.md has the same table.
const STAGES = ['model', 'scanner', 'tags', 'table', 'config', 'emit'];
const MAY_IMPORT = {
  model: [],
  scanner: ['model'],
  tags: ['model'],
  table: ['model', 'tags'],
  config: ['model', 'tags'],
  emit: ['model'],
  run: STAGES,
  watch: [...STAGES, 'run'],
  cli: [...STAGES, 'run', 'watch'],
};

const importRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter(
    (other) => other !== folder && !allowed.includes(other),
  );
  const patterns = [
    {
      regex: `^(?:\\.\\./)+(?:${[...others, 'index\\.js'].join('|')})(?:/|$)`,
      message: `src/${folder} may import: ${allowed.join(', ') || 'nothing'}.`,
    },
  ];
  if (folder === 'model') patterns.push({ regex: '^node:', message: 'src/model does no I/O.' });
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  globalIgnores(['dist', 'bench/.work']),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**', 'templates/**/*.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  importRules,
);
