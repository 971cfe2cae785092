import type { Severity } from '../../config/rule-names';
import { isWarning, worstFindingFirst, type Finding, type Location } from '../../rules/finding';
import type { Report } from '../../service/report';
import { lineReader } from '../../workspace/lines';
import { readTextIfPresent } from '../../workspace/text-files';
import { summaryOf } from './summary';
import { printable, shownPlace, type Colors, type Terminal } from './terminal';

const FRAME_WIDTH = 110;

export interface TextOptions {
  /** Also show information and hints. */
  all?: boolean;
  /** The command line up to its options, for advice on what to run next. */
  command?: string;
}

function paint(colors: Colors, severity: Severity): (text: string) => string {
  return { error: colors.red, warning: colors.yellow, information: colors.blue, hint: colors.dim }[severity];
}

function codeFrame(
  { line, column, endLine, endColumn }: Location,
  whole: string,
  severity: Severity,
  { colors }: Terminal,
): string[] {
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

function headingOf(finding: Finding, text: string, terminal: Terminal): string {
  const { colors } = terminal;
  const { severity, rule } = finding;
  const place = colors.cyan(printable(shownPlace(terminal, finding)));
  return `${place}: ${paint(colors, severity)(severity)}: ${printable(text)} ${colors.dim(`[${rule}]`)}`;
}

function describe(
  finding: Finding,
  codeAt: (place: Location) => string | undefined,
  terminal: Terminal,
): string[] {
  const { colors } = terminal;
  const { message, trace, severity, causes = [] } = finding;
  const cause = trace.at(-1);
  // The steps below name the cause.
  const cut = cause ? message.indexOf(`: ${cause.message}`) : -1;
  const step = (text: string, place: Location): string =>
    `${colors.dim('→')} ${printable(text)}  ${colors.dim(printable(shownPlace(terminal, place)))}`;
  const others = causes.length - 1;
  return [
    headingOf(finding, cut < 0 ? message : message.slice(0, cut), terminal),
    ...[
      ...trace.map((each) => step(each.message, each)),
      ...codeFrame(cause ?? finding, codeAt(cause ?? finding) ?? '', severity, terminal),
      ...(others > 0 ? [colors.dim(`and ${others} more ${others === 1 ? 'cause' : 'causes'}`)] : []),
    ].map((text) => `  ${text}`),
    '',
  ];
}

export function shownIn({ findings }: Report, { all }: TextOptions): Finding[] {
  return findings.filter((finding) => all === true || isWarning(finding)).sort(worstFindingFirst);
}

export function formatText(report: Report, terminal: Terminal, options: TextOptions): string {
  const codeAt = lineReader(readTextIfPresent);
  const shown = shownIn(report, options);
  const blocks = shown.flatMap((finding) => describe(finding, codeAt, terminal));
  return [...blocks, ...summaryOf(report, shown, options.command, terminal), ''].join('\n');
}

/** One line for each finding and no more, as editors and `grep` like it. */
export function formatConcise(report: Report, terminal: Terminal, options: TextOptions): string {
  return shownIn(report, options)
    .map((finding) => `${headingOf(finding, finding.message, terminal)}\n`)
    .join('');
}
