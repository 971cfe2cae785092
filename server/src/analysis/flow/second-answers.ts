import { ts } from 'ts-morph';
import { RESPONSES } from '../../hosts/apis/protocols';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import { chainStart, finalName } from '../syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  isIdentifierNamed,
  unwrap,
  type Invocation,
} from '../syntax/nodes';
import { leaves, statementsBefore } from '../syntax/path-conditions';
import { caused, lazy, NONE } from './flow';
import type { Walk } from './walk';

const SENDS = new Set(finalNamesOf(RESPONSES.send));
const NEEDS_HEAD = new Set(finalNamesOf(RESPONSES.needHead));

/** Raises the error of answering a request that some path has answered already, most often for a missing `return`. */
export function noteAnswer(walk: Walk, call: Invocation): void {
  const method = finalName(call.expression) ?? '';
  const response = NEEDS_HEAD.has(method) ? chainStart(call.expression) : undefined;
  if (!response || !ts.isIdentifier(response) || !/^(res|resp|response)$/.test(response.text)) return;
  const earlier = earlierAnswer(call, response.text) ?? sureAnswer(call, response.text);
  if (!earlier || /headersSent|writableEnded|\.finished/.test(enclosingFunction(call)?.getText() ?? ''))
    return;
  const describe = (): string => {
    const { line } = call.getSourceFile().getLineAndCharacterOfPosition(earlier.getStart());
    return `${response.text}.${method} throws once line ${line + 1} has answered`;
  };
  const isResponse = (): boolean => matchesAny(RESPONSES.needHead, walk.resolver.apiNamesOf(call.expression));
  walk.raise(lazy(() => (isResponse() ? caused(call, 'known', describe, { classes: [] }) : NONE)));
}

/** The search ends at a condition around the call, which may be the opposite of the earlier one's. */
function earlierAnswer(call: Invocation, response: string): ts.Node | undefined {
  const start = ts.findAncestor(call, ts.isStatement);
  if (!start || !(ts.isExpressionStatement(start) || ts.isReturnStatement(start))) return undefined;
  if (!start.expression || unwrap(start.expression) !== call) return undefined;
  for (let node: ts.Node = start; ; node = node.parent) {
    const before = statementsBefore(node);
    const guard = before.findLastIndex((each) => ts.isIfStatement(each) && leaves(each.thenStatement));
    const found =
      answerIn(before.slice(guard + 1), response) ?? before.find((each) => isAnswer(each, response));
    if (found) return found;
    if (ts.isCatchClause(node)) return answerBeforeAwait(node.parent.tryBlock, response);
    if (!ts.isBlock(node.parent) && !ts.isTryStatement(node.parent) && !ts.isCatchClause(node.parent))
      return undefined;
  }
}

/** An answer that every way here has passed, be it before the callback that holds the call was handed over. */
function sureAnswer(call: Invocation, response: string): ts.Node | undefined {
  for (let node: ts.Node = call; node.parent; node = node.parent) {
    const declares = ({ name }: ts.ParameterDeclaration): boolean => isIdentifierNamed(name, response);
    if (ts.isFunctionLike(node) && (!callTaking(node) || node.parameters.some(declares))) return undefined;
    const found = statementsBefore(node).find((each) => isAnswer(each, response));
    if (found) return found;
  }
  return undefined;
}

/** An answer in these statements after which control goes on past them. */
function answerIn(statements: readonly (ts.Statement | undefined)[], response: string): ts.Node | undefined {
  for (const statement of statements) {
    if (!statement || leaves(statement)) continue;
    const found = isAnswer(statement, response) ? statement : answerIn(waysThrough(statement), response);
    if (found) return found;
  }
  return undefined;
}

function waysThrough(statement: ts.Statement): readonly (ts.Statement | undefined)[] {
  if (ts.isIfStatement(statement)) return [statement.thenStatement, statement.elseStatement];
  if (ts.isTryStatement(statement)) return [statement.tryBlock, statement.catchClause?.block];
  return ts.isBlock(statement) ? statement.statements : [];
}

function isAnswer(statement: ts.Statement, response: string): boolean {
  const call = ts.isExpressionStatement(statement) ? unwrap(statement.expression) : undefined;
  if (!call || !ts.isCallExpression(call) || !SENDS.has(finalName(call.expression) ?? '')) return false;
  return isIdentifierNamed(chainStart(call), response);
}

/** A try that answers first and works on afterwards reaches its catch with the answer sent. */
function answerBeforeAwait({ statements }: ts.Block, response: string): ts.Node | undefined {
  const position = statements.findIndex((each) => isAnswer(each, response));
  const awaits = (each: ts.Statement): boolean => findOwn(each, ts.isAwaitExpression).length > 0;
  return position >= 0 && statements.slice(position + 1).some(awaits) ? statements[position] : undefined;
}
