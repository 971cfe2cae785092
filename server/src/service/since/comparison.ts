import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isWarning, type Finding, type Location } from '../../rules/finding';
import { append, cached, unique } from '../../workspace/collections';
import { lineReader } from '../../workspace/lines';
import { isInside, isSourcePath, kindOfPath } from '../../workspace/paths';
import { Checker, type Preferences } from '../checker';
import { isContentOf, mergeBaseWith, textsOf, treeOf, type Commit } from './git';

/** A finding, with what identifies it wherever its lines have moved. */
interface Trait {
  finding: Finding;
  /** The code at its own place, and at its first cause. */
  code: string;
  cause: string;
}

/** From the surest match to the least sure. A function may have been renamed, or moved to another file. */
const MATCHES: readonly ((old: Trait, now: Trait) => boolean)[] = [
  (old, now) => isInSamePlace(old, now) && old.code === now.code && old.cause === now.cause,
  (old, now) => isInSamePlace(old, now) && old.cause === now.cause,
  (old, now) => old.finding.context === now.finding.context && old.cause === now.cause,
  (old, now) =>
    old.finding.file === now.finding.file && old.cause === now.cause && now.finding.trace.length > 0,
  isInSamePlace,
];

function isInSamePlace({ finding: old }: Trait, { finding: now }: Trait): boolean {
  return old.file === now.file && old.context === now.context;
}

function hasGrownWorse({ finding: old }: Trait, { finding: now }: Trait): boolean {
  return !isWarning(old) && isWarning(now);
}

function traitsOf(checker: Checker, findings: readonly Finding[]): Trait[] {
  const read = lineReader((file) => checker.workspace.textOf(file));
  const lineAt = (place: Location): string => read(place) ?? '';
  const codeAt = (place: Location): string => lineAt(place).trim();
  const callAt = (place: Location): string =>
    lineAt(place)
      .slice(place.column - 1)
      .replace(/[;}].*/, '')
      .replace(/[)\s,]+$/, '');
  return findings.map((finding) => {
    const last = finding.trace.at(-1);
    return {
      finding,
      code: codeAt(finding),
      cause: last ? `${last.message}\n${callAt(last)}` : codeAt(finding),
    };
  });
}

/** Each file that differs from the commit, with the text that it had there. A file that it lacks has none. */
function earlierTexts(commit: Commit, { workspace }: Checker): Map<string, string | undefined> {
  const tree = treeOf(commit);
  const stored = tree.filter(
    ({ file, isElsewhere }) => !isElsewhere && (isSourcePath(file) || basename(file) === 'package.json'),
  );
  const changed = stored.filter(
    (entry) => kindOfPath(entry.file) !== 'file' || !isContentOf(entry, readFileSync(entry.file)),
  );
  const texts = new Map<string, string | undefined>(textsOf(commit, changed));
  const known = new Set(stored.map(({ file }) => file));
  const elsewhere = tree.filter(({ isElsewhere }) => isElsewhere);
  for (const file of workspace.list(commit.root).sources)
    if (!known.has(file) && !elsewhere.some((each) => isInside(each.file, file))) texts.set(file, undefined);
  return texts;
}

/**
 * Tells which findings are new against a git revision. The earlier code is checked in place, as if its texts were
 * unsaved, so both sides have the same paths, configuration and installed packages.
 */
export class Comparison {
  private readonly earlier: Checker;
  private readonly changed: string[];
  private readonly traits = new Map<string, Trait[]>();

  constructor(
    private readonly checker: Checker,
    roots: string[],
    revision: string,
    private readonly preferences: Preferences,
  ) {
    const texts = earlierTexts(mergeBaseWith(roots[0] ?? '.', revision), checker);
    this.earlier = new Checker(roots, checker.options);
    this.earlier.workspace.pretend(texts);
    this.changed = [...texts].flatMap(([file, text]) =>
      text !== undefined && isSourcePath(file) ? file : [],
    );
  }

  /** `findings` are all those of the files in `checked`. */
  newAmong(findings: readonly Finding[], checked: readonly string[]): Finding[] {
    if (findings.length === 0) return [];
    const wasChecked = new Set(checked);
    const sources = this.changed.filter(
      (file) => wasChecked.has(file) || (!kindOfPath(file) && !this.earlier.workspace.leavesOut(file)),
    );
    const unused = new Set(this.earlierTraits(unique([...findings.map(({ file }) => file), ...sources])));
    const fresh = new Set(traitsOf(this.checker, findings));
    const byRule = new Map<string, Trait[]>();
    for (const old of unused) append(byRule, old.finding.rule, old);
    for (const matches of MATCHES) {
      for (const now of fresh) {
        const old = byRule
          .get(now.finding.rule)
          ?.find((each) => unused.has(each) && !hasGrownWorse(each, now) && matches(each, now));
        if (old && unused.delete(old)) fresh.delete(now);
      }
    }
    return [...fresh].map(({ finding }) => finding);
  }

  private earlierTraits(files: readonly string[]): Trait[] {
    const { earlier, preferences } = this;
    // A baseline still names a renamed file by its old path, so it hides nothing in the new one.
    const preferencesFor = (file: string): Preferences =>
      kindOfPath(file) ? preferences : { ...preferences, ignoresBaseline: true };
    const byProject = new Map<string, string[]>();
    for (const file of files.filter((each) => earlier.workspace.textOf(each) !== undefined))
      append(byProject, earlier.workspace.projectIdOf(file), file);
    return [...byProject.values()].flatMap((group) => {
      earlier.workspace.keepOnlyProjectsOf(group);
      return group.flatMap((file) =>
        cached(this.traits, file, () =>
          traitsOf(earlier, earlier.check(file, preferencesFor(file)).findings),
        ),
      );
    });
  }
}
