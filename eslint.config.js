import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way. Each folder of `src/` may import only itself and what is listed here. */
const layers = {
  shared: [],
  connection: [],
  'event-port': ['connection'],
  element: ['connection', 'event-port'],
  runtime: ['connection', 'event-port'],
  threads: ['connection'],
  gpu: ['connection'],
  router: ['connection'],
  server: ['connection', 'router'],
};

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const barred = Object.keys(layers).filter(
    (other) => other !== layer && other !== 'shared' && !allowed.includes(other),
  );
  const pattern = {
    regex: `^(\\.\\./)+(${barred.join('|')})/`,
    message: `${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
  };
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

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
  {
    files: ['test/**', 'demo/serve.js', '*.{js,mjs,ts}'],
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
  },
  layerRules,
);
