import { currentRecording } from '../cache/recording';
import { isWarning, type Finding } from '../rules/finding';
import type { Preferences } from '../service/checker';
import { isEscapeWarning } from '../service/fix-all';
import type { Ledger } from '../service/ledger/ledger';
import type { Report } from '../service/report';
import { Comparison } from '../service/since/comparison';
import { StoredFindings } from '../service/stored-findings';
import { Mender } from './mender';
import type { FormatName } from './output';
import type { Terminal } from './output/terminal';
import type { RuleChoice } from './rule-option';
import { openScope, surveyScope, type Scope } from './scope';

export interface CheckOptions {
  format: FormatName;
  fix?: boolean;
  dryRun?: boolean;
  strict?: boolean;
  all?: boolean;
  baseline: boolean;
  since?: string;
  rule?: RuleChoice;
  maxWarnings?: number;
}

/** Working a fix out takes far longer than finding its warning. */
const MAX_FIXES_COUNTED = 100;

function keyOf({ file, rule, context }: Finding): string {
  return JSON.stringify([file, rule, context]);
}

export function countWarnings(findings: readonly Finding[]): number {
  return findings.filter(isWarning).length;
}

function storeForEditor({ roots, groups }: Scope, preferences: Preferences, report: Report): void {
  const recording = currentRecording();
  if (!recording || recording.observations.hasSeenChange) return;
  const findings = new Map(groups.flat().map((file): [string, Finding[]] => [file, []]));
  for (const finding of report.findings) findings.get(finding.file)?.push(finding);
  for (const { file } of [...report.skipped, ...report.unread]) findings.delete(file);
  new StoredFindings(roots).add([...findings].map(([file, own]) => ({ file, preferences, findings: own })));
}

export interface Surveyed {
  report: Report;
  mender?: Mender;
}

/** Finds all that the check has to say, and prints nothing. */
export function surveyFor(
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
  ledger?: Ledger,
): Surveyed {
  const { fix, dryRun, format, since, rule } = options;
  const scope = openScope(paths, terminal, ledger);
  const { checker } = scope;
  const preferences = { isStrict: options.strict, ignoresBaseline: !options.baseline, rules: rule?.levels };
  const comparison =
    since === undefined ? undefined : new Comparison(checker, scope.roots, since, preferences);
  const isChosen = (finding: Finding): boolean => !rule?.only.length || rule.only.includes(finding.rule);
  const mender = (fix ?? dryRun) ? new Mender(checker, preferences, dryRun === true) : undefined;
  const mend = (files: string[], report: Report): void => {
    const found = (): Finding[] => files.flatMap((file) => checker.check(file, preferences).findings);
    const fresh = comparison && new Set(comparison.newAmong(found(), files).map(keyOf));
    mender?.mend(files, report, (finding) => isChosen(finding) && (fresh?.has(keyOf(finding)) ?? true));
  };
  const fixable = new Set<string>();
  let tried = 0;
  const noteFixable = (file: string, report: Report): void => {
    if (report.skipped.at(-1)?.file === file) return;
    const isWanted = (finding: Finding): boolean => isEscapeWarning(finding) && isChosen(finding);
    const own = report.findings
      .slice(report.findings.findLastIndex((each) => each.file !== file) + 1)
      .filter(isWanted);
    const counted = own.slice(0, Math.max(0, MAX_FIXES_COUNTED - tried)).length;
    tried += own.length;
    const find = (): string[] => {
      let left = counted;
      return checker.fixable(file, (each) => isWanted(each) && left-- > 0, preferences).map(keyOf);
    };
    for (const key of counted > 0 ? scope.recall(file, `fixable of ${counted}`, find) : []) fixable.add(key);
  };

  const report = surveyScope(scope, preferences, terminal, {
    withEntryPoints: format === 'json',
    prepare: mender && mend,
    afterFile: format === 'text' && !mender ? noteFixable : undefined,
  });
  // A path that is named may bring a file into its project that the editor would leave out.
  if (scope.paths.every((path) => path === terminal.cwd)) storeForEditor(scope, preferences, report);
  const chosen = report.findings.filter(isChosen);
  report.findings = comparison?.newAmong(chosen, scope.groups.flat()) ?? chosen;
  if (since !== undefined)
    report.since = { revision: since, older: countWarnings(chosen) - countWarnings(report.findings) };
  const count = countWarnings(report.findings.filter((each) => fixable.has(keyOf(each))));
  report.fixable = { count, isExact: tried <= MAX_FIXES_COUNTED };
  return { report, mender };
}
