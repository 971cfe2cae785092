import { isAtLeast, SEVERITIES, type Severity } from '../../config/rule-names';
import { stepsAndCausesOf, type Finding } from '../../rules/finding';
import type { Report } from '../../service/report';
import { append, counted } from '../../workspace/collections';
import { readTextIfPresent } from '../../workspace/text-files';
import { printable, shownPath, type Colors, type Terminal } from './terminal';

const FRAME_WIDTH = 110;

export interface TextOptions {
  /** Also show information and hints. */
  all?: boolean;
}

function paint(colors: Colors, severity: Severity): (text: string) => string {
  return { error: colors.red, warning: colors.yellow, information: colors.blue, hint: colors.dim }[severity];
}

function codeFrame(
  { line, column, endLine, endColumn, severity }: Finding,
  lines: string[],
  { colors }: Terminal,
): string[] {
  const whole = lines[line - 1] ?? '';
  const from = Math.max(whole.length - whole.trimStart().length, column - FRAME_WIDTH / 2);
  const shown = (text: string): string => printable(text).replaceAll('\t', ' ');
  const width = (text: string): number => [...text].length;
  const marked = whole.slice(
    column - 1,
    Math.min(endLine === line ? endColumn - 1 : whole.length, from + FRAME_WIDTH),
  );
  const underline =
    ' '.repeat(width(whole.slice(from, column - 1))) +
    paint(colors, severity)('~'.repeat(Math.max(width(marked), 1)));
  const gutter = String(line);
  return [
    `${colors.dim(`${gutter} |`)} ${shown(whole.slice(from, from + FRAME_WIDTH))}`,
    `${colors.dim(`${' '.repeat(gutter.length)} |`)} ${underline}`,
  ];
}

function describe(finding: Finding, lines: string[], terminal: Terminal): string[] {
  const { colors } = terminal;
  const { line, column, severity, message, rule } = finding;
  const steps = stepsAndCausesOf(finding).map(
    (step) =>
      `${colors.dim('→')} ${colors.cyan(printable(`${shownPath(terminal, step.file)}:${step.line}:${step.column}`))}  ${printable(step.message)}`,
  );
  return [
    `  ${line}:${column}  ${paint(colors, severity)(severity)}  ${printable(message)}  ${colors.dim(rule)}`,
    ...[...codeFrame(finding, lines, terminal), ...steps].map((text) => `    ${text}`),
    '',
  ];
}

function summary({ files, findings, baselined, skipped, unread }: Report, hidden: number): string {
  const counts = SEVERITIES.toReversed().flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : [counted(count, severity === 'information' ? 'note' : severity)];
  });
  const found = counts.length > 0 ? counts.join(', ') : 'No findings';
  return [
    `${found} in ${counted(files, 'file')}.`,
    ...(baselined > 0 ? [`${baselined} more in the baseline.`] : []),
    ...(hidden > 0 ? ['--all shows notes and hints.'] : []),
    ...(skipped.length > 0 ? [`${counted(skipped.length, 'file')} could not be fully checked.`] : []),
    ...(unread.length > 0 ? [`${counted(unread.length, 'file')} not read, in whole or in part.`] : []),
  ].join(' ');
}

export function formatText(report: Report, terminal: Terminal, { all }: TextOptions): string {
  const shown = report.findings.filter(({ severity }) => all === true || isAtLeast(severity, 'warning'));
  const byFile = new Map<string, Finding[]>();
  for (const finding of shown) append(byFile, finding.file, finding);
  const blocks = [...byFile].flatMap(([file, findings]) => {
    const lines = (readTextIfPresent(file) ?? '').split(/\r\n?|\n/);
    return [
      terminal.colors.underline(printable(shownPath(terminal, file))),
      ...findings.flatMap((each) => describe(each, lines, terminal)),
    ];
  });
  return [...blocks, summary(report, report.findings.length - shown.length), ''].join('\n');
}
