import { joinPath } from './paths';
import { readTextIfPresent } from './text-files';

export const CONFIG_EXTENSIONS: readonly string[] = ['js', 'cjs', 'mjs', 'ts'];

export const BIOME_FILES: string[] = ['biome.json', 'biome.jsonc'];

const FILES = [
  '.eslintrc',
  ...['json', 'yaml', 'yml', ...CONFIG_EXTENSIONS].map((each) => `.eslintrc.${each}`),
  ...CONFIG_EXTENSIONS.map((each) => `eslint.config.${each}`),
  '.oxlintrc.json',
  'oxlint.config.ts',
  'package.json',
];

/** The texts in a folder that may configure ESLint, or oxlint, which has the same rules. They can be code, which Bugproof never runs. */
export function linterSettingsIn(folder: string): string[] {
  return FILES.flatMap((name) => readTextIfPresent(joinPath(folder, name)) ?? []);
}

export function biomeSettingsIn(folder: string): string[] {
  return BIOME_FILES.flatMap((name) => readTextIfPresent(joinPath(folder, name)) ?? []);
}
