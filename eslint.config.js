import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import imports from './scripts/import-rules.js';

// Each folder under src/, and the others that it may import. docs/architecture.md has the same table.
const PLAIN = ['base', 'text', 'model', 'cache'];
const STAGES = [
  ...PLAIN,
  ...['scanner', 'tags', 'symbols', 'types', 'matching', 'table', 'config', 'emit', 'openapi'],
];
const MAY_IMPORT = {
  base: [],
  text: ['base'],
  model: ['base', 'text'],
  cache: ['base', 'text'],
  scanner: PLAIN,
  tags: PLAIN,
  symbols: PLAIN,
  types: [...PLAIN, 'scanner', 'symbols'],
  matching: PLAIN,
  table: [...PLAIN, 'tags', 'symbols', 'types', 'matching'],
  config: [...PLAIN, 'tags'],
  emit: PLAIN,
  openapi: [...PLAIN, 'matching'],
  run: STAGES,
  watch: [...STAGES, 'run'],
  importer: [...STAGES, 'run'],
  init: [...STAGES, 'run', 'importer'],
  lsp: [...STAGES, 'run'],
  cli: [...STAGES, 'run', 'watch', 'importer', 'init', 'lsp'],
};

export default defineConfig(
  globalIgnores(['**/dist', 'bench/.work', 'test/released/*/src/**/routes']),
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
    plugins: { imports },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'imports/no-circle': 'error',
    },
  },
  // Users lint the support code with the rule's own defaults.
  { files: ['templates/**/*.ts'], rules: { '@typescript-eslint/no-unused-vars': ['error', {}] } },
  { files: ['src/**'], rules: { 'imports/layers': ['error', MAY_IMPORT] } },
  {
    files: ['src/model/**', 'src/matching/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^node:|/base/file-', message: 'This folder does no I/O.' }] },
      ],
    },
  },
);
