import type { ts } from 'ts-morph';
import { linterSettingsIn } from '../../workspace/linter-settings';
import { foldersUpFrom, parentOf } from '../../workspace/paths';
import type { Lines } from '../text/style';

const RULE = /\bno-console["']?\s*:\s*(\[[^\]]*\]?|["']?\w+)/g;
const EXEMPTION = '// eslint-disable-next-line no-console';

/** The nearest settings that name ESLint's `no-console` have it on throughout, and the file is not seen to be exempt. */
export function bansConsole({ fileName, text }: ts.SourceFile): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/^\s*console\.\w+\(/gm) > count(/disable-(next-)?line.*no-console/g)) return false;
  if (/eslint-disable\s+(\*\/|[^*]*no-console)/.test(text)) return false;
  for (const folder of foldersUpFrom(parentOf(fileName))) {
    const levels = linterSettingsIn(folder).flatMap((settings) => [...settings.matchAll(RULE)]);
    if (levels.length > 0)
      return levels.every(
        ([, level = '']) => /^\W*(error|warn|1|2)\b/.test(level) && !/allow[^]*error/.test(level),
      );
  }
  return false;
}

/** Where nothing else would keep the error, the console stays, and the linter is told so. */
export function exempted(lines: Lines): Lines {
  return lines.flatMap((line) => (line.startsWith('console.') ? [EXEMPTION, line] : line));
}
