import { SEVERITIES } from '../../config/rule-names';
import { RESULTS } from '../../rules/explain';
import { isWarning, type Finding } from '../../rules/finding';
import type { Report } from '../../service/report';
import { counted, unique } from '../../workspace/collections';
import { printable, shownPath, type Terminal } from './terminal';

/** With more warnings than this, nobody will mend them all today. */
const BACKLOG = 10;
const NAMED_UNREAD = 3;

/** An argument as a shell takes it. */
export function asArgument(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function totals({ files, findings, baselined, skipped, since }: Report, shown: readonly Finding[]): string {
  const counts = SEVERITIES.toReversed().flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : [counted(count, severity === 'information' ? 'note' : severity)];
  });
  const found = counts.length > 0 ? counts.join(', ') : 'No findings';
  return [
    `${found} in ${counted(files, 'file')}${since ? `, new since ${since.revision}` : ''}.`,
    ...(since?.older ? [`${since.older} more ${since.older === 1 ? 'is' : 'are'} older.`] : []),
    ...(baselined > 0 ? [`${baselined} more in the baseline.`] : []),
    ...(shown.length < findings.length ? ['--all shows notes and hints.'] : []),
    ...(skipped.length > 0 ? [`${counted(skipped.length, 'file')} could not be fully checked.`] : []),
  ].join(' ');
}

function unreadLines({ unread }: Report, terminal: Terminal): string[] {
  if (unread.length === 0) return [];
  const named = unread
    .slice(0, NAMED_UNREAD)
    .map(({ file, reason }) => `${shownPath(terminal, file)} (${reason})`);
  const more = unread.length > NAMED_UNREAD ? ', and more' : '';
  return [`${counted(unread.length, 'file')} not read, in whole or in part: ${named.join(', ')}${more}.`];
}

function nextSteps(
  { fixable: { count, isExact } = { count: 0, isExact: true }, since }: Report,
  warnings: readonly Finding[],
  command: string,
  terminal: Terminal,
): string[] {
  const [worst] = warnings;
  if (!worst) return [];
  const steps = [
    ...(count > 0
      ? [
          [
            `${command} --dry-run`,
            `shows the fixes for ${isExact ? '' : 'at least '}${count} of them; --fix writes them`,
          ],
        ]
      : []),
    [
      `bugproof explain ${asArgument(`${shownPath(terminal, worst.file)}:${worst.line}`)}`,
      'explains the first',
    ],
    ...(warnings.length > BACKLOG && !since
      ? [['bugproof baseline', 'records them, so that only new ones show']]
      : []),
  ];
  return ['', 'Next:', ...steps.map(([line, purpose]) => `  ${line}    # ${purpose}`)];
}

/** The closing lines of a report. `shown` has the worst first. */
export function summaryOf(
  report: Report,
  shown: readonly Finding[],
  command: string | undefined,
  terminal: Terminal,
): string[] {
  const warnings = shown.filter(isWarning);
  const byResult = unique(warnings.flatMap(({ result }) => result ?? [])).map(
    (result) => `  ${warnings.filter((each) => each.result === result).length} can ${RESULTS[result]}`,
  );
  return [
    totals(report, shown),
    ...byResult,
    ...unreadLines(report, terminal),
    ...(command ? nextSteps(report, warnings, command, terminal) : []),
  ].map(printable);
}
