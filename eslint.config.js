import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importX from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A feature may import those before it, and never those after. */
const FEATURES = ['policy', 'customers', 'videos', 'copies', 'fees', 'holds', 'rentals', 'reports'];
const FOUNDATIONS = ['db', 'input', 'records', 'time'];
const TRANSPORTS = ['cli', 'graphql', 'http', 'rest'];
const TRANSPORT_FILES = ['src/*/{*resolver,*routes,graphql-types}.ts'];
const folders = (names) => names.map((name) => `src/${name}`);
const filesIn = (names) => names.map((name) => `src/${name}/**/*.ts`);

export default defineConfig(
  { ignores: ['**/dist', '**/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx}'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/resolver-next': [createTypeScriptImportResolver()],
      'import-x/extensions': ['.ts'],
    },
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
      eqeqeq: ['error', 'smart'],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            { target: folders(FOUNDATIONS), from: folders([...FEATURES, ...TRANSPORTS]) },
            ...FEATURES.slice(0, -1).map((feature, place) => ({
              target: `src/${feature}`,
              from: folders(FEATURES.slice(place + 1)),
            })),
          ],
        },
      ],
    },
  },
  {
    // Imports run one way: transports, services, queries, db.
    files: filesIn([...FEATURES, ...FOUNDATIONS, 'import', 'export', 'backup', 'demo']),
    ignores: TRANSPORT_FILES,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: ['fastify', 'graphql', 'type-graphql', '@apollo/server'],
          patterns: [...TRANSPORTS.map((name) => `../${name}/*`), '*resolver.js', '*routes.js'],
        },
      ],
    },
  },
  {
    files: TRANSPORT_FILES,
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { group: ['**/queries.js', '../db/**', 'drizzle-orm'], allowTypeImports: true },
          ],
        },
      ],
    },
  },
);
