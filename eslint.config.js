import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import compat from 'eslint-plugin-compat';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['**/dist'] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.worker } },
    rules: {
      eqeqeq: ['error', 'smart'],
      'no-eval': 'error',
      'no-new-func': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // This knows globals alone. test/compat/check.js covers methods, CSS and the manual.
  {
    files: ['src/**/*.ts', 'demo/**/*.js'],
    ignores: ['src/server/**', 'demo/serve.js'],
    extends: [compat.configs['flat/recommended']],
  },
  {
    files: ['test/**', 'build/**', 'demo/serve.js', '*.{js,mjs,ts}'],
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
  },
);
