import { readFileSync } from 'node:fs';
import { shorten } from '../analysis/syntax/names';
import { Checker } from '../service/checker';
import type { Place } from '../service/crashes/frame-mapper';
import { guardCulprits } from '../service/crashes/guard-culprits';
import { traceCrashes, type Crash, type CrashReport } from '../service/crashes/trace-crashes';
import { counted } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { joinPath, kindOfPath } from '../workspace/paths';
import { decode, replaceText } from '../workspace/text-files';
import { warnOfLeft } from './output/changes';
import { EXIT, printable, shownPath, shownPlace, type Terminal } from './output/terminal';

export interface CrashOptions {
  format: 'text' | 'json';
  fix?: boolean;
}

function describe(
  { headline, count, where, lastSeen, frames: [thrower], culprit }: Crash,
  terminal: Terminal,
): string {
  const { bold, cyan, dim } = terminal.colors;
  const at = (place: Place): string => cyan(printable(shownPlace(terminal, place)));
  const notes = [where, lastSeen && `last at ${lastSeen}`].filter(Boolean).join(', ');
  return [
    `${bold(`${count}×`)} ${printable(shorten(headline, 200))}${notes ? dim(printable(`  (${notes})`)) : ''}`,
    thrower
      ? `   thrown at    ${at(thrower)}  ${printable(thrower.code)}`
      : '   no frame of it is in this folder',
    ...(culprit ? [`   came out of  ${at(culprit)}  ${printable(culprit.name)}, ${culprit.status}`] : []),
    ...(culprit?.fix ? [`   fix there    ${culprit.fix}`] : []),
    '\n',
  ].join('\n');
}

function applyFixes(checker: Checker, { crashes }: CrashReport, terminal: Terminal): void {
  const { changes, left } = guardCulprits(
    checker,
    crashes.flatMap(({ culprit }) => culprit ?? []),
  );
  warnOfLeft(left, terminal);
  for (const { file, before, after } of changes) {
    try {
      replaceText(file, before, after);
    } catch (error) {
      throw new InputError(`${file}: left alone: ${messageOf(error)}`);
    }
  }
  terminal.warn(`Changed ${counted(changes.length, 'file')}.\n`);
}

export function crashes(log: string, { format, fix }: CrashOptions, terminal: Terminal): number {
  const file = joinPath(terminal.cwd, log);
  if (log !== '-' && kindOfPath(file) !== 'file') throw new InputError(`${file}: no such file`);
  const text = decode(readFileSync(log === '-' ? 0 : file)).text;
  const checker = new Checker([terminal.cwd]);
  const report = traceCrashes(checker, [terminal.cwd], text);
  if (report.crashes.length === 0 && text.trim() !== '') {
    throw new InputError(
      `${log}: it holds no error report and no stack trace (${counted(report.tornLines, 'torn line')})`,
    );
  }

  const total = report.crashes.reduce((sum, { count }) => sum + count, 0);
  const skipped = `Skipped ${counted(report.tornLines, 'torn line')} and ${counted(report.unknownFrames, 'frame')} from outside this folder's source.`;
  const [built] = report.unmapped;
  const advice = built
    ? printable(
        ` Some lie in ${built}, which has no source map here. Build the version that crashed with source maps, and run this again.`,
      )
    : '';
  const relative = (key: string, value: unknown): unknown =>
    key === 'file' ? shownPath(terminal, String(value)) : value;
  terminal.print(
    format === 'json'
      ? `${JSON.stringify({ version: 1, ...report }, relative, 2)}\n`
      : `${report.crashes.map((crash) => describe(crash, terminal)).join('')}${counted(total, 'error')} of ${counted(report.crashes.length, 'kind')}. ${skipped}${advice}\n`,
  );
  if (fix) applyFixes(checker, report, terminal);
  return EXIT.clean;
}
