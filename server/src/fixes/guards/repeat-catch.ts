import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { textOfName } from '../../analysis/syntax/names';
import { enclosingFunction, findOwn, isAsync, mentionsOf } from '../../analysis/syntax/nodes';
import { asCallback } from '../answers/catching';
import { isAnyLogCall } from '../reporting/log-calls';
import type { FixContext } from '../text/fix';
import { replaceStatement } from '../text/placing';
import { appendCatch } from './add-catch';
import type { Guarded } from './guard-function';

/** The one call that a catch makes, on one line. */
function onlyCallOf({ block }: ts.CatchClause): ts.CallExpression | undefined {
  const [only, another] = block.statements;
  const call = only && !another && ts.isExpressionStatement(only) ? only.expression : undefined;
  return call && ts.isCallExpression(call) && !call.getText().includes('\n') ? call : undefined;
}

/** A function that only rejects cannot throw, so a try round nothing but a plain call of it is of no use. */
function isIdle({ resolver }: Analysis, call: ts.Expression): boolean {
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.getText().includes('\n'))
    return false;
  const own = resolver.functionsOf(call.expression);
  const { rejects, throws } = resolver.behaviours.find(resolver.apiNamesOf(call.expression)) ?? {};
  return (
    (own.length > 0 ? own.every(({ node }) => isAsync(node)) : !!rejects && !throws) &&
    call.arguments.every((each) => ts.isIdentifier(each) || ts.isLiteralExpression(each))
  );
}

/** The lines of comment above a try's only statement. Undefined where the try has others, which would be lost. */
function commentsAbove(statement: ts.Node, attempt: ts.TryStatement): string[] | undefined {
  const { text } = attempt.getSourceFile();
  const above = text.slice(statement.pos, statement.getStart()).trim();
  return /\/[/*]/.test(text.slice(statement.end, attempt.end))
    ? undefined
    : above.split('\n').flatMap((line) => line.trim() || []);
}

/**
 * A try ends in a dropped promise. Its catch says what is to become of a failure, so the promise gets the same one,
 * where that is a single call that is given the error.
 */
export function repeatCatch({ analysis }: FixContext, { kind, node }: Drop): Guarded | undefined {
  const { parent: statement } = node;
  const attempt = statement.parent?.parent;
  const fn = enclosingFunction(node);
  if (kind !== 'statement' || !fn || !attempt || !ts.isTryStatement(attempt)) return undefined;
  const { tryBlock, catchClause: clause, finallyBlock } = attempt;
  const [call, error] = [clause && onlyCallOf(clause), textOfName(clause?.variableDeclaration?.name)];
  if (tryBlock.statements.at(-1) !== statement || finallyBlock || !error || !call) return undefined;
  if (mentionsOf(call, error).length === 0 || findOwn(call, ts.isAwaitExpression).length > 0)
    return undefined;
  const repeated = { error, lines: [`${call.getText()};`] };
  const comments =
    tryBlock.statements.length === 1 && isIdle(analysis, node) && commentsAbove(statement, attempt);
  // Where an await could be meant, only a try that is there to log and go on shows that none is needed.
  if (isAsync(fn) && !(comments && isAnyLogCall(call))) return undefined;
  const chain = asCallback(node.getSourceFile(), repeated, `${node.getText()}.catch(`, ');');
  const edits = comments
    ? [replaceStatement(attempt, [...comments, ...chain])]
    : appendCatch(analysis, node, repeated);
  return { form: 'catch', edits };
}
