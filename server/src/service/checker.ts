import { ts } from 'ts-morph';
import { Analysis } from '../analysis/analysis';
import { isFunctionNode } from '../analysis/syntax/nodes';
import { nodeAt, syntaxErrorsOf } from '../analysis/syntax/positions';
import { statusOf } from '../analysis/verdicts';
import { Configs, type Config } from '../config/configs';
import type { Settings } from '../config/schema';
import { fixesFor, keepsCodeWhole } from '../fixes';
import { addContractChecks } from '../fixes/contracts/function-contracts';
import type { Fix } from '../fixes/fix';
import { findingOf, runRules, type RuleResults } from '../rules';
import { locationOf, type Finding, type Problem } from '../rules/finding';
import { cached } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { isConfigurationPath, Workspace } from '../workspace/workspace';
import type { EntryPointReport, FileReport } from './report';

/** Where the policy and the rule levels come from, besides bugproof.json. */
export interface Preferences {
  /** The editor's settings. bugproof.json wins over them. */
  settings?: Settings;
  /** `--strict`, which wins over both. */
  isStrict?: boolean;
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
  readonly configs = new Configs();
  private readonly analyses = new WeakMap<ts.Program, Map<Config, Analysis>>();
  private readonly results = new WeakMap<Analysis, Map<string, RuleResults>>();

  constructor(roots: string[]) {
    this.workspace = new Workspace(roots, this.configs.filter);
  }

  changedOnDisk(file: string, change: 'edited' | 'added-or-removed'): void {
    if (isConfigurationPath(file)) this.configs.clear();
    this.workspace.changedOnDisk(file, change);
  }

  check(file: string, preferences: Preferences = {}): FileReport {
    try {
      const open = this.open(file);
      if (!open) {
        const refusal = this.workspace.projectOf(file).refused.get(file);
        return { findings: [], failures: refusal ? [refusal] : [] };
      }
      const { problems, failures } = this.resultsOf(open, preferences);
      return { findings: problems.map(findingOf), failures, syntaxError: firstSyntaxError(open.source) };
    } catch (error) {
      if (error instanceof InputError) throw error;
      return { findings: [], failures: [messageOf(error)] };
    }
  }

  entryPoints(file: string): EntryPointReport[] {
    const open = this.open(file);
    if (!open) return [];
    const reports = new Map<string, EntryPointReport>();
    for (const verdict of open.analysis.verdictsIn(open.source)) {
      const { name, host } = verdict.entry;
      const status = statusOf(open.analysis, verdict);
      cached(reports, `${verdict.head.start} ${name} ${status}`, () => ({
        ...locationOf(verdict.head),
        name,
        host: host.name,
        status,
      }));
    }
    return [...reports.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  /** The findings that pass the test, each with its fixes, the preferred one first. */
  fixes(file: string, wanted: (finding: Finding) => boolean, preferences: Preferences = {}): Fixable[] {
    const open = this.open(file);
    if (!open) return [];
    const safeFixes = (problem: Problem): Fix[] =>
      fixesFor(open.analysis, problem, open.config).filter((fix) => keepsCodeWhole(open.analysis, fix));
    return this.resultsOf(open, preferences).problems.flatMap((problem) => {
      const finding = findingOf(problem);
      return wanted(finding) ? [{ finding, fixes: safeFixes(problem) }] : [];
    });
  }

  /** The refactorings of the function whose head holds this offset. */
  refactorings(file: string, offset: number): Fix[] {
    const open = this.open(file);
    const fn = open && ts.findAncestor(nodeAt(open.source, offset), isFunctionNode);
    if (!fn || offset < fn.getStart() || offset > fn.body.pos) return [];
    const fix = addContractChecks(open.analysis, fn);
    return fix && keepsCodeWhole(open.analysis, fix) ? [fix] : [];
  }

  /** Undefined for a file that is missing, minified or refused. */
  open(file: string): OpenFile | undefined {
    const { workspace } = this;
    const config = this.configs.of(file);
    workspace.adopt(file);
    const { program } = workspace.projectOf(file);
    const source = program.getSourceFile(file);
    if (!source) return undefined;
    const project = workspace.projectIdOf(file);
    const owns = (other: string): boolean => workspace.isCheckedIn(project, other);
    const ofProgram = cached(this.analyses, program, () => new Map<Config, Analysis>());
    return {
      source,
      config,
      analysis: cached(ofProgram, config, () => new Analysis(program, workspace.packages, config, owns)),
    };
  }

  private resultsOf(
    { analysis, source, config }: OpenFile,
    { settings, isStrict: isForced }: Preferences,
  ): RuleResults {
    const isStrict = isForced === true || (config.policy ?? settings?.policy) === 'strict';
    const levels = { ...settings?.rules, ...config.rules };
    const ofAnalysis = cached(this.results, analysis, () => new Map<string, RuleResults>());
    return cached(ofAnalysis, JSON.stringify([source.fileName, isStrict, levels]), () =>
      runRules({ analysis, source, isStrict }, levels),
    );
  }
}

function firstSyntaxError(source: ts.SourceFile): string | undefined {
  const [error] = syntaxErrorsOf(source);
  if (!error) return undefined;
  const { line } = source.getLineAndCharacterOfPosition(error.start);
  return `syntax error on line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`;
}
