import { currentRecording } from '../cache/recording';
import type { Ledger } from '../service/ledger/ledger';
import { withLedger } from '../service/ledger/stored-ledger';
import type { Report } from '../service/report';
import { InputError } from '../workspace/errors';
import { FORMATS } from './output';
import { asArgument } from './output/summary';
import { EXIT, type Terminal } from './output/terminal';
import { warnOfSkipped } from './scope';

import { countWarnings, surveyFor, type CheckOptions, type Surveyed } from './findings';

/** The same check again, to which the summary adds an option. */
function commandOf(paths: readonly string[], { strict, since, rule }: CheckOptions): string {
  const given = [
    ...paths,
    ...(strict ? ['--strict'] : []),
    ...(since === undefined ? [] : ['--since', since]),
    ...(rule?.given ?? []).flatMap((each) => ['--rule', each]),
  ];
  return ['bugproof check', ...given.map(asArgument)].join(' ');
}

function exitCodeOf({ skipped, findings }: Report, maxWarnings: number = 0): number {
  if (skipped.length > 0) return EXIT.failed;
  const fails =
    findings.some(({ severity }) => severity === 'error') || countWarnings(findings) > maxWarnings;
  return fails ? EXIT.findings : EXIT.clean;
}

export function check(paths: readonly string[], options: CheckOptions, terminal: Terminal): number {
  const { dryRun, format, strict, baseline, rule } = options;
  if (dryRun && format !== 'text')
    throw new InputError(`--dry-run prints a diff, and cannot be combined with --format ${format}`);
  const recording = currentRecording();
  const run = (ledger?: Ledger): Surveyed => surveyFor(paths, options, terminal, ledger);
  const { report, mender } = recording
    ? withLedger(recording, [terminal.cwd, paths, strict, baseline, rule], run)
    : run();

  const command = commandOf(paths, options);
  terminal.print(
    dryRun && mender ? mender.diff(terminal) : FORMATS[format](report, terminal, { ...options, command }),
  );
  mender?.account(terminal);
  warnOfSkipped(report, terminal);
  if (recording) recording.failsForGood = report.skipped.length > 0 && report.failures === 0;
  return exitCodeOf(report, options.maxWarnings);
}
