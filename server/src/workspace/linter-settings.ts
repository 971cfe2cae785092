import { joinPath } from './paths';
import { readTextIfPresent } from './text-files';

const FILES = [
  '.eslintrc',
  ...['json', 'yaml', 'yml', 'js', 'cjs', 'mjs', 'ts'].map((each) => `.eslintrc.${each}`),
  ...['js', 'cjs', 'mjs', 'ts'].map((each) => `eslint.config.${each}`),
  'package.json',
];

/** The texts in a folder that may configure ESLint. They can be code, which Bugproof never runs. */
export function linterSettingsIn(folder: string): string[] {
  return FILES.flatMap((name) => readTextIfPresent(joinPath(folder, name)) ?? []);
}
