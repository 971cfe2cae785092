import type { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import type { Reliance } from '../analysis/judge/contracts/data';
import type { Clause } from '../analysis/judge/contracts/documented';
import type { UnheardEmitter } from '../analysis/judge/escapes/error-events';
import type { Drop } from '../analysis/judge/escapes/evidence';
import type { Escape, Verdict } from '../analysis/judge/escapes/verdicts';
import type { GlobalHandler } from '../analysis/judge/programs/global-handlers';
import type { FunctionNode } from '../analysis/syntax/nodes';
import type { Span } from '../analysis/syntax/spans';
import type { Trigger } from '../hosts/model/behaviour';
import { rankOf, type Result } from '../hosts/model/results';
import { isAtLeast, SEVERITIES, type RuleName, type Severity } from '../config/rule-names';
import { cached, compareText } from '../workspace/collections';
import { originalRange } from '../workspace/components/script-map';

/** Lines and columns count from 1, in UTF-16 code units. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface TraceStep extends Location {
  message: string;
}

export interface Cause {
  trigger: Trigger;
  message: string;
  trace: TraceStep[];
}

export interface Finding extends Location {
  rule: RuleName;
  severity: Severity;
  message: string;
  /** The first cause's path. */
  trace: TraceStep[];
  /** For a finding about a failure: what becomes of it, and each distinct cause, the likeliest first. */
  result?: Result;
  causes?: Cause[];
  /** Names the place without its position: the entry point or function that it is in. */
  context: string;
}

/** The code that a finding is about, for its fixes. */
export type Subject =
  | { kind: 'entry'; verdict: Verdict }
  | { kind: 'drop'; drop: Drop }
  | { kind: 'shared'; fn: FunctionNode; sharers: Problem[]; takesCatch: boolean }
  | { kind: 'emitter'; emitter: UnheardEmitter }
  | { kind: 'application'; main: ts.SourceFile }
  | { kind: 'global-handler'; verdict: Verdict; handler: GlobalHandler }
  | { kind: 'reliance'; reliance: Reliance }
  | { kind: 'clause'; clause: Clause }
  | { kind: 'empty-catch'; body: ts.Block }
  | { kind: 'jump'; statement: ts.ThrowStatement; clause: ts.CatchClause }
  | { kind: 'comment'; isIdle: boolean };

/** A finding while its syntax tree is at hand. */
export interface Problem {
  rule: RuleName;
  severity: Severity;
  span: Span;
  message: string;
  trace?: TraceStep[];
  result?: Result;
  causes?: Cause[];
  escapes?: Escape[];
  subject: Subject;
}

export interface RuleContext {
  analysis: Analysis;
  source: ts.SourceFile;
  isStrict: boolean;
  /** A costly rule may leave out what lies outside this part. */
  part?: ts.TextRange;
  /** Each file of the project is to be checked. That changes no answer, only the quickest way to it. */
  isWholeProject?: boolean;
}

export type Rule = (context: RuleContext) => Problem[];

const hasSeparators = new WeakMap<ts.SourceFile, boolean>();

/** The compiler also breaks lines at U+2028 and U+2029. Editors do not. */
function positionOf(source: ts.SourceFile, offset: number): ts.LineAndCharacter {
  if (!cached(hasSeparators, source, () => /[\u2028\u2029]/.test(source.text)))
    return source.getLineAndCharacterOfPosition(offset);
  const lines = source.text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

export function locationOf({ source, start, end }: Span): Location {
  const range = originalRange(source, start, end);
  const [from, to] = [positionOf(source, range.pos), positionOf(source, range.end)];
  return {
    file: source.fileName,
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

/** A finding with each of its places changed. */
export function withPlaces(
  finding: Finding,
  change: <Place extends Location>(place: Place) => Place,
): Finding {
  const causes = finding.causes?.map((cause) => ({ ...cause, trace: cause.trace.map(change) }));
  return { ...change(finding), trace: finding.trace.map(change), ...(causes && { causes }) };
}

/** The first cause's path, and then where each further cause lies. */
export function stepsAndCausesOf({ trace, causes = [] }: Finding): TraceStep[] {
  const others = causes.slice(1).flatMap((cause) => cause.trace.slice(-1));
  return [...trace, ...others.map((step) => ({ ...step, message: `another cause: ${step.message}` }))];
}

export function worstFindingFirst(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity) ||
    rankOf(a.result) - rankOf(b.result) ||
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column
  );
}

/** A warning, or an error. */
export function isWarning({ severity }: Pick<Finding, 'severity'>): boolean {
  return isAtLeast(severity, 'warning');
}
