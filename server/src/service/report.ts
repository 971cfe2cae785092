import type { Status } from '../analysis/judge/entries/entry-point';
import type { ProgramKind } from '../hosts/model/results';
import type { Explanation } from '../rules/explain-entry';
import type { Finding, Location } from '../rules/finding';
import type { Skipped } from '../workspace/discovery';

export interface EntryPointReport extends Location, Explanation {
  name: string;
  host: string;
  status: Status;
  /** The kind of program that it is part of. */
  kind: ProgramKind;
}

export interface FileReport {
  findings: Finding[];
  /** How many more the baseline holds back. */
  baselined: number;
  /** Why the file, or a part of it, could not be analysed. */
  failures: string[];
  /** The first syntax error. The functions that parse were still checked. */
  syntaxError?: string;
  /** Why the file, or a part of it, is of a kind that Bugproof does not read. */
  unread?: string;
}

export interface Report {
  files: number;
  entryPoints: EntryPointReport[];
  findings: Finding[];
  baselined: number;
  skipped: Skipped[];
  /** How many of those are skipped for more than a syntax error, and so might fare better in another run. */
  failures: number;
  unread: Skipped[];
  /** How many of the warnings have a fix that `--fix` would try. Of a long list, only the first are counted. */
  fixable?: { count: number; isExact: boolean };
  /** The findings are only those that are new against this revision. `older` counts the warnings that are not. */
  since?: { revision: string; older: number };
}
