import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { oneWayImports } from './scripts/one-way-imports.mjs';

// Each folder of server/src may import from those after it, and from none before it.
const FOLDERS = [
  '.',
  ...[
    'cli',
    'cli/output',
    'lsp',
    'lsp/background',
    'service/crashes',
    'service/since',
    'service/ledger',
    'service',
  ],
  'fixes',
  ...['contracts', 'corrections', 'foreseen', 'guards', 'answers', 'reporting', 'text'].map(
    (part) => `fixes/${part}`,
  ),
  'rules',
  'analysis',
  ...['contracts', 'escapes', 'entries', 'programs'].map((part) => `analysis/judge/${part}`),
  ...['solve', 'summarise', 'resolve', 'syntax'].map((room) => `analysis/${room}`),
  'config',
  ...['hosts', 'hosts/records', 'hosts/apis', 'hosts/model'],
  ...['workspace', 'workspace/components'],
  'cache',
  'runtime',
];

export default defineConfig(
  // Fixtures are faulty on purpose.
  { ignores: ['dist', '.editor', '.vscode-test', 'test-fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.mocha } } },
  {
    files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['server/src/**/*.ts'],
    plugins: { local: { rules: { 'one-way-imports': oneWayImports } } },
    rules: { 'local/one-way-imports': ['error', { root: 'server/src', order: FOLDERS }] },
  },
  {
    files: ['server/src/**/*.ts'],
    ignores: ['server/src/lsp/**', 'server/src/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^vscode', message: 'Only lsp/ knows the protocol.' }] },
      ],
    },
  },
  {
    files: ['server/src/analysis/solve/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(ts-morph|vscode)|/syntax/', message: 'solve/ reads summaries, never a syntax tree.' },
          ],
        },
      ],
    },
  },
  {
    files: ['client/src/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/server/',
              allowTypeImports: true,
              message: 'The client takes only types from the server.',
            },
          ],
        },
      ],
    },
  },
);
