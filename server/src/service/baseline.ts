import { createHash } from 'node:crypto';
import { z } from 'zod';
import { isAtLeast, SEVERITIES } from '../config/rule-names';
import { validate } from '../config/validate';
import { MAIN_HOST } from '../hosts';
import type { Finding } from '../rules/finding';
import { append, cached, compareText } from '../workspace/collections';
import { InputError } from '../workspace/errors';
import { isRecord, parseJsonc } from '../workspace/jsonc';
import { foldersUpFrom, joinPath, kindOfPath, parentOf, relativePath } from '../workspace/paths';
import { readTextIfPresent } from '../workspace/text-files';

export const BASELINE_FILE_NAME = 'bugproof-baseline.json';
const VERSION = 1;
/** Entries with a lower one, or none, come from an analysis that gave some findings another place or severity. */
const REVISION = 8;
/** Up to this revision, the finding of main stood for each promise that main dropped. */
const LAST_WITH_WHOLE_MAIN = 2;

// Loose, so that what a later release adds survives a rewrite by this one.
const entrySchema = z.looseObject({
  file: z.string(),
  rule: z.string(),
  context: z.string(),
  severity: z.enum(SEVERITIES).default('warning'),
  cause: z.string().default(''),
  revision: z.number().optional(),
});
const baselineSchema = z.looseObject({ version: z.literal(VERSION), findings: z.array(entrySchema) });

export type BaselineEntry = z.infer<typeof entrySchema>;

export function readBaseline(file: string): BaselineEntry[] {
  const text = readTextIfPresent(file);
  if (text === undefined) return [];
  const json = parseJsonc(text, file);
  if (isRecord(json) && typeof json.version === 'number' && json.version > VERSION) {
    throw new InputError(`${file}: format version ${json.version} needs a newer Bugproof`);
  }
  return validate(baselineSchema, json, file).findings;
}

/** One finding to a line, sorted, so that diffs and merges stay small. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = entries.map((entry) => `    ${JSON.stringify(entry)}`).sort(compareText);
  return `{\n  "version": ${VERSION},\n  "findings": [${lines.length > 0 ? `\n${lines.join(',\n')}\n  ` : ''}]\n}\n`;
}

/** The message without its line numbers. It only tells apart findings that have the same key. */
function causeOf({ message }: Finding): string {
  return createHash('sha256')
    .update(message.replace(/:\d+\)/g, ')'))
    .digest('hex')
    .slice(0, 8);
}

export function baselineEntryOf(folder: string, finding: Finding): BaselineEntry {
  const { file, rule, context, severity } = finding;
  return {
    file: relativePath(folder, file),
    rule,
    context,
    severity,
    cause: causeOf(finding),
    revision: REVISION,
  };
}

/** A finding to look up, with the functions that its outside data comes through, named as in a `context`. */
export interface Candidate {
  finding: Finding;
  owners: readonly string[];
  /** It is about a promise that the top level of its file drops. */
  isDroppedAtTop?: boolean;
}

function isOfOlderAnalysis({ revision = 0 }: BaselineEntry): boolean {
  return revision < REVISION;
}

function hasGrownWorse(entry: BaselineEntry, finding: Finding): boolean {
  const wasMild = isOfOlderAnalysis(entry)
    ? entry.severity === 'hint'
    : !isAtLeast(entry.severity, 'warning');
  return wasMild && isAtLeast(finding.severity, 'warning');
}

/** From the surest match to the least sure. */
const MATCHES: readonly ((entry: BaselineEntry, candidate: Candidate) => boolean)[] = [
  ({ context, cause }, { finding }) => context === finding.context && cause === causeOf(finding),
  ({ context }, { finding }) => context === finding.context,
  (entry, { owners }) =>
    isOfOlderAnalysis(entry) &&
    owners.includes(entry.context.slice(0, Math.max(0, entry.context.lastIndexOf(' > ')))),
];

function isPartOfMain(entry: BaselineEntry, { finding, isDroppedAtTop }: Candidate): boolean {
  const { rule, context, revision = 0 } = entry;
  const isOfMain =
    rule === 'unguarded-entry-point' && context === MAIN_HOST.name && revision <= LAST_WITH_WHOLE_MAIN;
  return isDroppedAtTop === true && isOfMain && !hasGrownWorse(entry, finding);
}

/** Finds the nearest baseline of each file. */
export class Baselines {
  private readonly nearest = new Map<string, string | undefined>();
  private readonly contents = new Map<string, Map<string, BaselineEntry[]>>();

  fileFor(folder: string): string | undefined {
    return cached(this.nearest, folder, () =>
      [...foldersUpFrom(folder)]
        .map((each) => joinPath(each, BASELINE_FILE_NAME))
        .find((file) => kindOfPath(file) === 'file'),
    );
  }

  /** Which of one file's findings are recorded. Each entry stands for one, unless that one has grown worse. */
  recorded(file: string, candidates: readonly Candidate[]): Set<Finding> {
    const baseline = this.fileFor(parentOf(file));
    const known = new Set<Finding>();
    if (!baseline) return known;
    const entries = this.entriesOf(baseline).get(file) ?? [];
    const unused = new Set(entries);
    for (const matches of MATCHES) {
      for (const candidate of candidates.filter(({ finding }) => !known.has(finding))) {
        const { finding } = candidate;
        const entry = [...unused].find(
          (each) => each.rule === finding.rule && !hasGrownWorse(each, finding) && matches(each, candidate),
        );
        if (entry && unused.delete(entry)) known.add(finding);
      }
    }
    for (const candidate of candidates)
      if (entries.some((entry) => isPartOfMain(entry, candidate))) known.add(candidate.finding);
    return known;
  }

  clear(): void {
    this.nearest.clear();
    this.contents.clear();
  }

  private entriesOf(baseline: string): Map<string, BaselineEntry[]> {
    return cached(this.contents, baseline, () => {
      const byFile = new Map<string, BaselineEntry[]>();
      for (const entry of readBaseline(baseline))
        append(byFile, joinPath(parentOf(baseline), entry.file), entry);
      return byFile;
    });
  }
}
