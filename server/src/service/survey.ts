import { InputError, messageOf } from '../workspace/errors';
import type { Checker, Preferences } from './checker';
import type { Report } from './report';

export function emptyReport(): Report {
  return { files: 0, entryPoints: [], findings: [], baselined: 0, skipped: [], failures: 0, unread: [] };
}

/** Gives a result about a file, which need not be worked out again if an earlier run has it. */
export type Recall = <Result>(file: string, question: string, find: () => Result) => Result;

export const WORK_OUT: Recall = (_file, _question, find) => find();

/** Adds one file's findings, entry points and failures to a report. */
export function survey(
  checker: Checker,
  file: string,
  preferences: Preferences,
  report: Report,
  withEntryPoints: boolean,
  recall: Recall = WORK_OUT,
): void {
  const { findings, baselined, failures, syntaxError, unread } = recall(file, 'findings', () =>
    checker.check(file, preferences),
  );
  const reasons = syntaxError ? [syntaxError, ...failures] : [...failures];
  let hasFailed = failures.length > 0;
  try {
    if (withEntryPoints)
      report.entryPoints.push(...recall(file, 'entry points', () => checker.entryPoints(file)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (reasons.length === 0) reasons.push(messageOf(error));
    hasFailed = true;
  }
  if (unread) report.unread.push({ file, reason: unread });
  if (!unread || recall(file, 'is read in part', () => checker.open(file) !== undefined)) report.files++;
  report.baselined += baselined;
  report.findings.push(...findings);
  if (hasFailed) report.failures++;
  if (reasons.length > 0) report.skipped.push({ file, reason: reasons.join('; ') });
}
