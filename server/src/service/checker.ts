import { basename } from 'node:path';
import { ts } from 'ts-morph';
import { Analysis } from '../analysis/analysis';
import type { Leads } from '../analysis/judge/entries/registrations';
import type { Answers } from '../analysis/resolve/earlier-answers';
import type { KnownFacts } from '../analysis/syntax/file-facts';
import { enclosingFunction, isFunctionNode } from '../analysis/syntax/nodes';
import { nodeAt } from '../analysis/syntax/positions';
import type { Tally } from '../analysis/syntax/project-index';
import { statusOf } from '../analysis/judge/escapes/verdicts';
import { Configs, type Config } from '../config/configs';
import type { Settings } from '../config/schema';
import { fixesFor, hasRoutineFix } from '../fixes';
import { addContractChecks } from '../fixes/contracts/function-contracts';
import type { Fix } from '../fixes/text/fix';
import { readyToWrite } from '../fixes/text/writing';
import { dataOwnersOf, findingOf, runRules, type RuleResults } from '../rules';
import type { Finding, Location, Problem } from '../rules/finding';
import { append, cached } from '../workspace/collections';
import { originalTextOf, scriptMapOf } from '../workspace/components/script-map';
import { InputError, messageOf } from '../workspace/errors';
import type { Plan, Project } from '../workspace/project';
import { isConfigurationPath, Workspace, type DiskChange } from '../workspace/workspace';
import { BASELINE_FILE_NAME, Baselines, type Candidate } from './baseline';
import { editedPart, mergeFindings, type Shown } from './edited-part';
import { entryPointsOf, offsetOf } from './entry-points';
import { gapsIn } from './gaps';
import type { EntryPointReport, FileReport } from './report';

const STEP_CHARACTERS = 1500;
const MAX_STEPS = 50;

/** Where the policy and the rule levels come from, besides bugproof.json. */
export interface Preferences {
  /** The editor's settings. bugproof.json wins over them. */
  settings?: Settings;
  /** `--strict` and `--rule`, which win over both. */
  isStrict?: boolean;
  rules?: Settings['rules'];
  ignoresBaseline?: boolean;
}

/** What an earlier run has found out, and what still holds. Facts that are found anew are added to it. */
export interface Memory {
  planOf(project: string): Plan | undefined;
  factsOf(analysis: string): KnownFacts | undefined;
  tallyOf(file: string): Tally | undefined;
}

export interface CheckerOptions {
  memory?: Memory;
  /** After an edit, answer before the search for handlers that other files register. `complete` does that search. */
  answersEarly?: boolean;
  toleratesBrokenConfig?: boolean;
}

export interface OpenFile {
  analysis: Analysis;
  source: ts.SourceFile;
  config: Config;
}

export interface Fixable {
  finding: Finding;
  fixes: Fix[];
}

/** The one source of answers for the editor and the CLI. Its methods throw InputError on a broken configuration. */
export class Checker {
  readonly workspace: Workspace;
  readonly configs: Configs;
  readonly baselines = new Baselines();
  private readonly analyses = new WeakMap<ts.Program, Map<Config, Analysis>>();
  private readonly results = new WeakMap<Analysis, Map<string, RuleResults>>();

  private surveyed = { files: new Set<string>(), isWhole: new WeakMap<Analysis, boolean>() };

  private readonly leads = new WeakMap<Project, Leads>();
  private readonly answers = new WeakMap<Project, Answers>();

  constructor(
    roots: string[],
    readonly options: CheckerOptions = {},
  ) {
    this.configs = new Configs(options.toleratesBrokenConfig);
    this.workspace = new Workspace(roots, this.configs.filter, (project) => options.memory?.planOf(project));
  }

  changedOnDisk(file: string, change: DiskChange): void {
    if (basename(file) === BASELINE_FILE_NAME) return this.baselines.clear();
    if (isConfigurationPath(file)) this.configs.clear();
    this.workspace.changedOnDisk(file, change);
  }

  /** Says which files are about to be checked. */
  expect(files: readonly string[]): void {
    this.surveyed = { files: new Set(files), isWhole: new WeakMap() };
  }

  /** Given what was `shown` before an edit, it checks only the edited part anew: a first answer, and a quick one. */
  check(file: string, preferences: Preferences = {}, shown?: Shown): FileReport {
    try {
      const open = this.open(file, shown && 'hasty');
      if (!open) {
        const { refused, unread } = this.workspace.projectOf(file);
        return {
          findings: [],
          baselined: 0,
          failures: [refused.get(file) ?? []].flat(),
          unread: unread.get(file),
        };
      }
      // An edit of markup changes code that lies elsewhere in the script.
      const part = shown && !scriptMapOf(open.source) ? editedPart(open.source, shown.text) : undefined;
      const { problems, failures } = this.resultsOf(open, preferences, part);
      const findings = [...this.unrecorded(file, problems, preferences).keys()];
      return {
        findings: part && shown ? mergeFindings(open.source, part, findings, shown) : findings,
        baselined: problems.length - findings.length,
        failures,
        ...gapsIn(open.source),
      };
    } catch (error) {
      if (error instanceof InputError) throw error;
      return { findings: [], baselined: 0, failures: [messageOf(error)] };
    }
  }

  entryPoints(file: string): EntryPointReport[] {
    const open = this.open(file);
    return open ? entryPointsOf(open) : [];
  }

  /** Makes the answers about a file's project final, in small steps. */
  *complete(file: string): Generator<void> {
    const open = this.open(file);
    if (!open?.analysis.entries.registrations.isProvisional) return;
    const { registrations } = open.analysis.entries;
    yield* registrations.search();
    this.leads.set(this.workspace.projectOf(file), registrations.leads);
    // The solver keeps its answers, so the check that follows has little left to do in one go.
    const { analysis, source } = open;
    const length = Math.max(STEP_CHARACTERS, source.end / MAX_STEPS);
    for (let pos = 0; pos < source.end; pos += length) {
      const part = { pos, end: pos + length };
      for (const verdict of analysis.verdictsIn(source, part)) yield void statusOf(analysis, verdict);
      for (const { flow } of analysis.dropsIn(source, part)) analysis.solver.failuresOf(flow);
      yield;
    }
    this.answers.set(this.workspace.projectOf(file), analysis.code.answers);
  }

  /** The findings that pass the test, each with its fixes, the preferred one first. */
  fixes(
    file: string,
    wanted: (finding: Finding) => boolean,
    preferences: Preferences = {},
    mayCreate: boolean = true,
  ): Fixable[] {
    const open = this.open(file);
    if (!open) return [];
    const safeFixes = (problem: Problem): Fix[] =>
      fixesFor(open.analysis, problem, open.config, mayCreate).flatMap(
        (fix) => readyToWrite(open.analysis, fix) ?? [],
      );
    return [...this.unrecorded(file, this.resultsOf(open, preferences).problems, preferences)]
      .filter(([finding]) => wanted(finding))
      .map(([finding, problem]) => ({ finding, fixes: safeFixes(problem) }));
  }

  /** Those of them that have a fix which needs nobody's choice. It is not tried, so it may yet fail. */
  fixable(file: string, wanted: (finding: Finding) => boolean, preferences: Preferences): Finding[] {
    const open = this.open(file);
    if (!open) return [];
    return [...this.unrecorded(file, this.resultsOf(open, preferences).problems, preferences)]
      .filter(([finding, problem]) => wanted(finding) && hasRoutineFix(open.analysis, problem, open.config))
      .map(([finding]) => finding);
  }

  /** The refactorings of the function whose head holds this place. */
  refactorings(file: string, place: Pick<Location, 'line' | 'column'>): Fix[] {
    const open = this.open(file);
    const offset = (open && offsetOf(open.source, place)) ?? -1;
    const fn = open && ts.findAncestor(nodeAt(open.source, offset), isFunctionNode);
    if (!fn || offset < fn.getStart() || offset > fn.body.pos) return [];
    const fix = addContractChecks(open.analysis, fn);
    return [(fix && readyToWrite(open.analysis, fix)) ?? []].flat();
  }

  /** The text that a file's findings and fixes are about. */
  textOf(file: string): string {
    const source = this.open(file)?.source;
    return source ? originalTextOf(source) : '';
  }

  /**
   * Undefined for a file that is missing, minified or refused. A hasty analysis serves one first answer, and takes over
   * what the last complete one found out about the code that has not changed.
   */
  open(file: string, manner?: 'hasty'): OpenFile | undefined {
    const config = this.configs.of(file);
    this.workspace.adopt(file);
    const source = this.workspace.projectOf(file).program.getSourceFile(file);
    return source && { source, config, analysis: this.analysisOf(file, manner) };
  }

  /** The same for all files that share a project and a bugproof.json, and so an analysis. */
  analysisIdOf(file: string): string {
    return JSON.stringify([this.workspace.projectIdOf(file), this.configs.of(file).folder]);
  }

  analysisOf(file: string, manner?: 'hasty'): Analysis {
    const { workspace } = this;
    const { answersEarly, memory } = this.options;
    const [config, project, id] = [
      this.configs.of(file),
      workspace.projectOf(file),
      workspace.projectIdOf(file),
    ];
    const answers = manner && this.answers.get(project);
    const analyse = (): Analysis =>
      new Analysis(project, workspace.packages, config, (other) => workspace.isCheckedIn(id, other), {
        answers,
        leads: answersEarly ? (this.leads.get(project) ?? new Map()) : undefined,
        facts: memory?.factsOf(this.analysisIdOf(file)),
        tallyOf: (other) => memory?.tallyOf(other),
      });
    const ofProgram = cached(this.analyses, project.program, () => new Map<Config, Analysis>());
    return answers ? analyse() : cached(ofProgram, config, analyse);
  }

  forgetAnalysisOf(file: string): void {
    this.analyses.get(this.workspace.projectOf(file).program)?.delete(this.configs.of(file));
  }

  private isSurveyedWhole(analysis: Analysis, source: ts.SourceFile): boolean {
    const { files, isWhole } = this.surveyed;
    const isExpected = ({ fileName }: ts.SourceFile): boolean =>
      !analysis.owns(fileName) ||
      (files.has(fileName) && this.configs.of(fileName) === this.configs.of(source.fileName));
    return files.size > 0 && cached(isWhole, analysis, () => analysis.code.files.every(isExpected));
  }

  private unrecorded(
    file: string,
    problems: Problem[],
    { ignoresBaseline }: Preferences,
  ): Map<Finding, Problem> {
    const found = new Map(problems.map((problem) => [findingOf(problem), problem]));
    if (ignoresBaseline) return found;
    for (const finding of this.baselines.recorded(
      file,
      [...found].map(([finding, problem]) => ({
        finding,
        owners: dataOwnersOf(problem),
        isDroppedAtTop: problem.subject.kind === 'drop' && !enclosingFunction(problem.subject.drop.node),
      })),
    ))
      found.delete(finding);
    for (const [finding, { subject }] of found)
      if (subject.kind === 'shared' && this.areRecorded(subject.sharers)) found.delete(finding);
    return found;
  }

  /** Those that share a cause are shown, and so recorded, as information. */
  private areRecorded(problems: readonly Problem[]): boolean {
    const byFile = new Map<string, Candidate[]>();
    for (const finding of problems.map(findingOf))
      append(byFile, finding.file, { finding: { ...finding, severity: 'information' }, owners: [] });
    return [...byFile].every(
      ([file, findings]) => this.baselines.recorded(file, findings).size === findings.length,
    );
  }

  private resultsOf(
    { analysis, source, config }: OpenFile,
    { settings, isStrict: isForced, rules }: Preferences,
    part?: ts.TextRange,
  ): RuleResults {
    const isStrict = isForced === true || (config.policy ?? settings?.policy) === 'strict';
    const levels = { ...settings?.rules, ...config.rules, ...rules };
    if (part) return runRules({ analysis, source, isStrict, part }, levels);
    const ofAnalysis = cached(this.results, analysis, () => new Map<string, RuleResults>());
    return cached(
      ofAnalysis,
      JSON.stringify([source.fileName, isStrict, levels, analysis.entries.registrations.isProvisional]),
      () =>
        runRules(
          { analysis, source, isStrict, isWholeProject: this.isSurveyedWhole(analysis, source) },
          levels,
        ),
    );
  }
}
