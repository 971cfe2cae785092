import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder of server/src may import from the layers below its own, and from none above.
const LAYERS = [
  ['cli'],
  ['lsp'],
  ['service'],
  ['fixes'],
  ['rules'],
  ['analysis'],
  ['config'],
  ['hosts'],
  ['workspace'],
];

const oneWayImports = LAYERS.map((folders, position) => ({
  files: folders.map((folder) => `server/src/${folder}/**`),
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          ...LAYERS.slice(0, position)
            .flat()
            .map((above) => ({ regex: `^(\\.\\./)+${above}(/|$)`, message: 'Imports point one way.' })),
          ...(folders.includes('lsp')
            ? []
            : [{ regex: '^vscode', message: 'Only lsp/ knows the protocol.' }]),
        ],
      },
    ],
  },
}));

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
  oneWayImports,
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
