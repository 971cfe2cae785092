import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import type { Evidence } from '../analysis/judge/escapes/evidence';
import {
  failuresOfFunction,
  failuresOfOperation,
  failuresReaching,
  fatesOf,
  type Fate,
} from '../analysis/judge/escapes/fates';
import { calleeLabel, referenceName } from '../analysis/syntax/names';
import {
  findAll,
  insideOf,
  isFunctionNode,
  isInvocation,
  type FunctionNode,
  type Invocation,
} from '../analysis/syntax/nodes';
import { nodeAt } from '../analysis/syntax/positions';
import { headOf, type Span } from '../analysis/syntax/spans';
import { causeOf, nameOfEntry, RESULTS } from '../rules/explain';
import { locationOf, type Cause, type Location, type TraceStep } from '../rules/finding';
import { isGenerated, scriptOffset } from '../workspace/components/script-map';
import type { OpenFile } from './checker';
import { offsetOf } from './entry-points';

export interface Ending extends TraceStep {
  /** Nothing catches it on this way. */
  escapes: boolean;
}

/** What a call, a function or a `throw` can fail with, or what reaches a `catch`. */
export interface Throws extends Location {
  heading: string;
  causes: (Cause & { endings: Ending[] })[];
}

type Subject = Invocation | FunctionNode | ts.CatchClause | ts.ThrowStatement;

function isSubject(node: ts.Node): node is Subject {
  return isInvocation(node) || isFunctionNode(node) || ts.isCatchClause(node) || ts.isThrowStatement(node);
}

/** The word that stands for it: a keyword, the name that is called, or a function's head. */
function wordOf(node: Subject): Span {
  const source = node.getSourceFile();
  if (ts.isCatchClause(node) || ts.isThrowStatement(node))
    return { source, start: node.getStart(), end: node.getStart() + 'catch'.length };
  return headOf(
    isInvocation(node) && ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node,
  );
}

function endingOf(fate: Fate): Ending {
  const place = locationOf(isSubject(fate.node) ? wordOf(fate.node) : headOf(fate.node));
  switch (fate.kind) {
    case 'escapes':
      return {
        ...place,
        escapes: true,
        message: `escapes ${nameOfEntry(fate.entry, fate.node)}, and can ${RESULTS[fate.result]}`,
      };
    case 'dropped':
      return { ...place, escapes: true, message: `is not awaited, and can ${RESULTS[fate.result]}` };
    case 'host-caught':
      return {
        ...place,
        escapes: false,
        message: `is caught by ${fate.entry.host.name}, after ${fate.entry.name}`,
      };
    case 'caught':
      return { ...place, escapes: false, message: 'is caught' };
  }
}

function describe(analysis: Analysis, node: Subject): Throws[] {
  const [heading, failures]: [string, Evidence[]] = ts.isCatchClause(node)
    ? ['These reach this catch', failuresReaching(analysis, node)]
    : isFunctionNode(node)
      ? [`${referenceName(node) ?? 'This function'} can fail`, failuresOfFunction(analysis, node)]
      : [
          isInvocation(node) ? `${calleeLabel(node.expression)} can fail` : 'Where this throw ends up',
          failuresOfOperation(analysis, node),
        ];
  const causes = failures.map((failure) => ({
    ...causeOf(failure),
    endings: ts.isCatchClause(node) ? [] : fatesOf(analysis, failure.node, insideOf(node)).map(endingOf),
  }));
  return causes.length > 0 ? [{ ...locationOf(wordOf(node)), heading, causes }] : [];
}

/** For the word at a position. With `inThrow`, for the `throw` statement around it. Undefined where there is nothing to say. */
export function throwsAt(
  { analysis, source }: OpenFile,
  place: Pick<Location, 'line' | 'column'>,
  inThrow: boolean = false,
): Throws | undefined {
  const offset = scriptOffset(source, offsetOf(source, place) ?? -1);
  const isMeant = (node: ts.Node): node is Subject =>
    inThrow
      ? ts.isThrowStatement(node)
      : isSubject(node) && wordOf(node).start <= offset && offset < wordOf(node).end;
  const node = nodeAt(source, offset);
  // The name of `const save = () => …` stands beside its function.
  const named = ts.isSourceFile(node)
    ? undefined
    : ts.forEachChild(node.parent, (each) => (isMeant(each) ? each : undefined));
  const subject = named ?? ts.findAncestor(node, isMeant);
  return subject && describe(analysis, subject)[0];
}

export function throwsOnLine({ analysis, source }: OpenFile, line: number): Throws[] {
  return findAll(source, isSubject)
    .filter((node) => !isGenerated(node) && locationOf(wordOf(node)).line === line)
    .flatMap((node) => describe(analysis, node));
}
