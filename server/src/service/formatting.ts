import { spawnSync } from 'node:child_process';
import { cached } from '../workspace/collections';
import { shippedFile } from '../workspace/installation';
import { BIOME_FILES, CONFIG_EXTENSIONS, linterSettingsIn } from '../workspace/linter-settings';
import { foldersUpFrom, joinPath, parentOf } from '../workspace/paths';
import { readTextIfPresent } from '../workspace/text-files';
import type { Change } from './change';
import { scriptPartOf, type ScriptPart } from './script-parts';

/** The files that configure Prettier, or a formatter with its layout, each with the defaults that differ. */
const CONFIG_FILES: [names: string[], defaults: Style][] = [
  [
    [
      '.prettierrc',
      ...['json', 'json5', 'yaml', 'yml', 'toml', ...CONFIG_EXTENSIONS].map((each) => `.prettierrc.${each}`),
      ...CONFIG_EXTENSIONS.map((each) => `prettier.config.${each}`),
    ],
    {},
  ],
  [['.oxfmtrc.json', '.oxfmtrc.jsonc'], { printWidth: 100 }],
  [BIOME_FILES, {}],
];
const DEFAULT_WIDTH = 80;
const OLD_DEFAULTS: Record<string, Style> = {
  1: { trailingComma: 'none', arrowParens: 'avoid' },
  2: { trailingComma: 'es5' },
};
/** ESLint's rule that runs Prettier, with the settings that it passes on. */
const LINTER_RULE = /prettier\/prettier["']?\s*:\s*\[[^\]{]*\{([^}]*)/;

const SETTING =
  /\b(printWidth|lineWidth|tabWidth|useTabs|semi|singleQuote|jsxSingleQuote|quoteProps|trailingCommas?|bracketSpacing|bracketSameLine|arrowParens|singleAttributePerLine)["']?\s*[:=]\s*["']?([\w-]+)/g;
const BIOME_NAMES: Record<string, string> = { lineWidth: 'printWidth', trailingCommas: 'trailingComma' };

type Style = Record<string, string | number | boolean>;

/** The change is formatted in the first of these styles that the lines round it follow. */
export interface FormatJob extends Change {
  styles: Style[];
}

/** A configuration may be code, which Bugproof never runs. So its settings are read from its text, the first of each. */
function settingsIn(text: string): Style {
  const valueOf = (word: string): Style[string] =>
    /^\d+$/.test(word) ? Number(word) : /^(true|false)$/.test(word) ? word === 'true' : word;
  const found = [...text.matchAll(SETTING)].map(
    ([, key = '', word = '']) => [BIOME_NAMES[key] ?? key, valueOf(word)] as const,
  );
  return Object.fromEntries(found.reverse());
}

function linterStyleIn(folder: string): Style | undefined {
  const settings = linterSettingsIn(folder)
    .map((text) => LINTER_RULE.exec(text)?.[1])
    .find((each) => each !== undefined);
  return settings === undefined ? undefined : settingsIn(settings);
}

/** Prettier's defaults have changed with its versions. */
function defaultsFor(start: string): Style {
  const major = [...foldersUpFrom(start)]
    .map(
      (folder) =>
        /"prettier"\s*:\s*"\D*(\d+)\./.exec(readTextIfPresent(joinPath(folder, 'package.json')) ?? '')?.[1],
    )
    .find(Boolean);
  return OLD_DEFAULTS[major ?? ''] ?? {};
}

/** Undefined where no folder, from this one up, shows a sign of Prettier. */
function configuredStyleIn(start: string): Style | undefined {
  let isUsed = false;
  let ofLinter: Style | undefined;
  for (const folder of foldersUpFrom(start)) {
    ofLinter ??= linterStyleIn(folder);
    for (const [names, defaults] of CONFIG_FILES) {
      const text = names
        .map((name) => readTextIfPresent(joinPath(folder, name)))
        .find((each) => each !== undefined);
      if (text !== undefined) return { ...defaults, ...settingsIn(text), ...ofLinter };
    }
    const manifest = readTextIfPresent(joinPath(folder, 'package.json')) ?? '';
    const settings = /"prettier"\s*:\s*\{[^]*/.exec(manifest)?.[0];
    if (settings) return { ...settingsIn(settings), ...ofLinter };
    isUsed ||= manifest.includes('"prettier"');
  }
  return ofLinter ?? (isUsed ? {} : undefined);
}

/** What the settings leave open may be set elsewhere, or differ between versions, so the text decides. */
function stylesFor(configured: Style, text: string): Style[] {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const indent = /[{(]\r?\n([ \t]+)\S/.exec(text)?.[1] ?? '  ';
  const shown: Style = {
    ...(indent.startsWith('\t') ? { useTabs: true } : { tabWidth: indent.length }),
    singleQuote: count(/[ (]'/g) > count(/[ (]"/g),
    semi: count(/;\r?\n/g) > 0,
    arrowParens: count(/[( ]\w+ =>/g) > count(/\(\w+\) =>/g) ? 'avoid' : 'always',
  };
  const commas = 'trailingComma' in configured ? [''] : ['all', 'es5', 'none'];
  return commas.map((trailingComma) => ({ ...shown, trailingComma, ...configured }));
}

function narrowedBy(indent: string, style: Style): Style {
  const width = indent.replaceAll('\t', ' '.repeat(Number(style['tabWidth'] ?? 2))).length;
  return { ...style, printWidth: Number(style['printWidth'] ?? DEFAULT_WIDTH) - width };
}

/** Code that Prettier had formatted stays formatted. Any other change comes back as it is. */
export function keepFormatted(changes: readonly Change[]): Change[] {
  const configs = new Map<string, Style | undefined>();
  const parts = new Map<Change, ScriptPart>();
  const jobs = changes.flatMap((change): FormatJob[] => {
    const folder = parentOf(change.file);
    const part = scriptPartOf(change);
    const style = part && cached(configs, folder, () => configuredStyleIn(folder));
    if (!style) return [];
    parts.set(change, part);
    const styles = stylesFor({ ...defaultsFor(folder), ...style }, part.before);
    return [{ ...part, styles: styles.map((each) => narrowedBy(part.indent, each)) }];
  });
  if (jobs.length === 0) return [...changes];
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [shippedFile('dist/formatter.js')], {
    input: JSON.stringify(jobs),
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  if (status !== 0) throw new Error(`the fixes could not be formatted: ${error?.message ?? stderr.trim()}`);
  const texts = JSON.parse(stdout) as string[];
  const formatted = new Map(
    [...parts].map(([change, { after, putBack }], position) => {
      const text = texts[position] ?? after;
      return [change, text === after ? change.after : putBack(text)];
    }),
  );
  return changes.map((change) => ({ ...change, after: formatted.get(change) ?? change.after }));
}
