import { ts } from 'ts-morph';
import type { GlobalHandler } from '../analysis/judge/programs/global-handlers';
import { dottedName, finalName, isExit, shorten, textOfName } from '../analysis/syntax/names';
import {
  findOwn,
  isInsideTry,
  mentionsOf,
  unwrap,
  withWrappers,
  type FunctionNode,
} from '../analysis/syntax/nodes';
import { spanOf } from '../analysis/syntax/spans';
import { wayOf } from '../analysis/judge/escapes/incidents';
import { LOG_LEVELS } from '../hosts/apis/answers';
import type { Escape, Verdict } from '../analysis/judge/escapes/verdicts';
import { isKnown } from '../analysis/judge/escapes/evidence';
import { isOutside } from '../analysis/solve/failure';
import { listed } from './escapes';
import { explain, traceOf } from './explain';
import { locationOf, type Problem, type RuleContext } from './finding';

/** What was thrown or rejected, as the handler of each event receives it. It can be null or undefined. */
const THROWN_VALUE: Record<string, string> = {
  unhandledRejection: '',
  unhandledrejection: '.reason',
  error: '.error',
};

/** `reason.stack`, with nothing before it that tests `reason`. */
function blindDereference(
  { event = '' }: GlobalHandler,
  fn: FunctionNode,
): ts.PropertyAccessExpression | undefined {
  const [parameter, suffix] = [textOfName(fn.parameters[0]?.name), THROWN_VALUE[event]];
  if (parameter === undefined || suffix === undefined) return undefined;
  const isThrownValue = (node: ts.Node): node is ts.Expression =>
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) && dottedName(node) === parameter + suffix;
  for (const use of findOwn(fn.body, isThrownValue)) {
    const { parent } = withWrappers(use);
    if (!ts.isPropertyAccessExpression(parent) || parent.questionDotToken) {
      if (isInCondition(use)) return undefined;
    } else if (parent.name !== use && !isInsideTry(use)) return parent;
  }
  return undefined;
}

function isInCondition(node: ts.Node): boolean {
  const statement = ts.findAncestor(
    node,
    (each) => ts.isStatement(each) || ts.isConditionalExpression(each) || ts.isBinaryExpression(each),
  );
  return (
    statement !== undefined && !ts.isExpressionStatement(statement) && !ts.isVariableStatement(statement)
  );
}

/** A handler that has printed its error, and was going to exit, loses little by a later failure. */
function hasLogged(entry: Verdict['entry'], escape: Escape): boolean {
  if (entry.kind !== 'handler') return false;
  const { body, parameters } = entry.handler.node;
  const [error, point] = [textOfName(parameters[0]?.name), wayOf(escape)[0]];
  if (!error || !point || !ts.isBlock(body) || !findOwn(body, ts.isCallExpression).some(isExit)) return false;
  return body.statements.some(
    (each) =>
      each.end <= point.pos &&
      ts.isExpressionStatement(each) &&
      LOG_LEVELS.includes(
        ts.isCallExpression(each.expression) ? (finalName(each.expression.expression) ?? '') : '',
      ) &&
      mentionsOf(each, error).length > 0,
  );
}

function faultOf(
  { entry, escapes }: Verdict,
  handler: GlobalHandler,
): Pick<Problem, 'message' | 'trace' | 'severity'> | undefined {
  // `(reason) => { throw reason; }` is the usual way to make a rejection fatal.
  const escape = listed(escapes)
    .filter(isKnown)
    .find(({ steps, node }) => steps.length > 0 || !ts.isThrowStatement(node));
  if (escape)
    return {
      message: explain(escape),
      trace: traceOf(escape),
      severity: isOutside(escape) && !hasLogged(entry, escape) ? 'warning' : 'hint',
    };
  const access = entry.kind === 'handler' ? blindDereference(handler, entry.handler.node) : undefined;
  if (!access) return undefined;
  const message = `reading .${access.name.text} throws when ${shorten(unwrap(access.expression).getText())} is null or undefined`;
  return { message, trace: [{ ...locationOf(spanOf(access)), message }], severity: 'hint' };
}

export function fragileHandler({ analysis, source, isStrict, part }: RuleContext): Problem[] {
  const problems = new Map<number, Problem>();
  for (const verdict of analysis.verdictsIn(source, part)) {
    const handler = analysis.globalHandlerAt(verdict.entry);
    const fault = handler && faultOf(verdict, handler);
    if (!fault) continue;
    problems.set(verdict.head.start, {
      rule: 'fragile-handler',
      severity: isStrict ? 'warning' : analysis.programs.isForeign(source) ? 'hint' : fault.severity,
      span: verdict.head,
      message: `This global handler can itself fail, and lose the error that it was given: ${fault.message}.`,
      trace: fault.trace,
      subject: { kind: 'global-handler', verdict, handler },
    });
  }
  return [...problems.values()];
}
