import type { ts } from 'ts-morph';
import { biomeSettingsIn, linterSettingsIn } from '../../workspace/linter-settings';
import { foldersUpFrom, parentOf } from '../../workspace/paths';
import type { Lines } from '../text/style';

/** A linter's rule against the console. */
export interface ConsoleBan {
  settingsIn: (folder: string) => string[];
  /** Gives the rule's level and options. */
  rule: RegExp;
  exemptsLine: RegExp;
  exemptsFile: RegExp;
  exemption: string;
}

const BANS: readonly ConsoleBan[] = [
  {
    settingsIn: linterSettingsIn,
    rule: /\bno-console["']?\s*:\s*(\[[^\]]*\]?|["']?\w+)/g,
    exemptsLine: /disable-(next-)?line.*no-console/g,
    exemptsFile: /(es|ox)lint-disable\s+(\*\/|[^*]*no-console)/,
    // oxlint honours it too.
    exemption: '// eslint-disable-next-line no-console',
  },
  {
    settingsIn: biomeSettingsIn,
    rule: /"noConsole"\s*:\s*(\{[^}]*|"\w+)/g,
    exemptsLine: /biome-ignore .*noConsole/g,
    exemptsFile: /biome-ignore-all .*noConsole/,
    exemption: '// biome-ignore lint/suspicious/noConsole: nothing else records this error',
  },
];

function forbidsErrors(setting: string): boolean {
  return /(^\W*|"level"\W*)(error|deny|warn|1|2)\b/.test(setting) && !/allow[^]*error/.test(setting);
}

function holdsFor(ban: ConsoleBan, { fileName, text }: ts.SourceFile): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/^\s*console\.\w+\(/gm) > count(ban.exemptsLine) || ban.exemptsFile.test(text)) return false;
  for (const folder of foldersUpFrom(parentOf(fileName))) {
    const levels = ban.settingsIn(folder).flatMap((settings) => [...settings.matchAll(ban.rule)]);
    if (levels.length > 0) return levels.every(([, level = '']) => forbidsErrors(level));
  }
  // The rule may come with a shared configuration, which is not read.
  return count(ban.exemptsLine) > 0;
}

/** The rule that the nearest settings to name it have on throughout, unless the file is seen to be exempt. */
export function consoleBanIn(source: ts.SourceFile): ConsoleBan | undefined {
  return BANS.find((ban) => holdsFor(ban, source));
}

/** Where nothing else would keep the error, the console stays, and the linter is told so. */
export function exempted(lines: Lines, ban: ConsoleBan | undefined): Lines {
  return lines.flatMap((line) => (ban && line.startsWith('console.') ? [ban.exemption, line] : line));
}
