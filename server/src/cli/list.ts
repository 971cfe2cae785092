import type { Status } from '../analysis/judge/entries/entry-point';
import { RULE_NAMES } from '../config/rule-names';
import { shareGuarded, STATUSES, worstFirst } from '../service/entry-points';
import type { Report } from '../service/report';
import { counted } from '../workspace/collections';
import { formatJson } from './output/json';
import { openScope, surveyScope, warnOfSkipped } from './scope';
import { EXIT, printable, shownPlace, type Terminal } from './output/terminal';

export interface ListOptions {
  format: 'text' | 'json';
}

function table({ entryPoints }: Report, terminal: Terminal): string {
  const { red, yellow, green, dim } = terminal.colors;
  const paints: Partial<Record<Status, (text: string) => string>> = { unguarded: red, unproven: yellow };
  const rows = entryPoints.toSorted(worstFirst).map((entry) => ({
    entry,
    place: printable(shownPlace(terminal, entry)),
  }));
  const width = Math.min(
    rows.reduce((widest, { place }) => Math.max(widest, place.length), 0),
    70,
  );
  const lines = rows.map(
    ({ entry: { status, name, host }, place }) =>
      `${(paints[status] ?? green)(status.padEnd(11))}  ${place.padEnd(width)}  ${printable(name)}  ${dim(printable(host))}\n`,
  );
  const counts = STATUSES.map(
    (status) => `${entryPoints.filter((each) => each.status === status).length} ${status}`,
  );
  const { total, percent } = shareGuarded(entryPoints);
  return total === 0
    ? 'No entry points.\n'
    : `${lines.join('')}\n${counted(total, 'entry point')}: ${counts.join(', ')}. ${percent}% are guarded, host-caught or safe.\n`;
}

export function list(paths: readonly string[], { format }: ListOptions, terminal: Terminal): number {
  const rules = Object.fromEntries(RULE_NAMES.map((name) => [name, 'off' as const]));
  const report = {
    ...surveyScope(openScope(paths, terminal), { settings: { rules } }, terminal, { withEntryPoints: true }),
    findings: [],
  };
  terminal.print(format === 'json' ? formatJson(report, terminal) : table(report, terminal));
  warnOfSkipped(report, terminal);
  return report.skipped.length > 0 ? EXIT.failed : EXIT.clean;
}
