import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.{ts,tsx}', '**/testing/**'];

const platform = {
  regex: `^(node:.*|electron|piscina|${builtinModules.join('|')})$`,
  message: 'The core runs in Node, a worker and a page alike.',
};

// The order of folders and the ban on cycles are in .dependency-cruiser.js.
export default tseslint.config(
  { ignores: ['dist', 'release', 'app/release/fixtures', '**/kernel-binary.js'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // AssemblyScript forgets what a loop's condition has shown by the time that it reaches the step.
  { files: [...tests, '**/kernel/*.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['sim-core/**', 'plant-models/**'],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { patterns: [platform] }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Runs are repeatable: use a seeded source.' },
      ],
    },
  },
);
