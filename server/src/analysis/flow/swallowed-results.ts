import { ts } from 'ts-morph';
import { calleeLabel, dottedName, finalName } from '../syntax/names';
import {
  contains,
  enclosingFunction,
  isAssignment,
  isInlineFunction,
  isNullish,
  receiverOf,
  unwrap,
} from '../syntax/nodes';
import { conditionsAt } from '../syntax/path-conditions';
import { laterWrites } from '../resolve/declarations';
import { caused, gated, knownOnly, NONE, type Flow } from './flow';
import { isFirstLookAt, isTelling, TYPE_ERROR } from './reads';
import type { Walk } from './walk';

const LOGGING = /^(console|log|logger)\.\w+$/;

/** `await load().catch(console.error)` gives undefined when `load` fails. */
export function missingAfterCatch(
  { frame }: Walk,
  awaited: ts.AwaitExpression,
): ((read: ts.Expression) => Flow) | undefined {
  const call = unwrap(awaited.expression);
  if (!ts.isCallExpression(call) || finalName(call.expression) !== 'catch') return undefined;
  const [promise, callback] = [receiverOf(call), call.arguments[0]];
  if (!promise || !callback || !givesNothing(unwrap(callback))) return undefined;
  const rejection: Flow = {
    kind: 'summary',
    unit: { kind: 'expression', node: promise, frame },
    question: 'awaited',
  };
  return (read) => {
    const name = ts.isIdentifier(read) ? read.text : `the result of ${calleeLabel(promise)}`;
    return failedRead(read, awaited, rejection, `${name} is missing after its .catch has run`);
  };
}

/** `config` in `let config; try { config = load(); } catch (error) { console.error(error); }`. */
export function noteUnassigned(walk: Walk, statement: ts.TryStatement, stopped: Flow): void {
  const { tryBlock, catchClause, finallyBlock } = statement;
  if (!catchClause || finallyBlock || !onlyTells(catchClause.block)) return;
  const last = tryBlock.statements.at(-1);
  // What fails after the assignment leaves the value in place.
  const name = last && assignedBy(last);
  if (!name) return;
  const { code } = walk.resolver;
  walk.missing.set(name.text, (read) => {
    const declaration = code.symbolOf(read)?.valueDeclaration;
    const scope = enclosingFunction(statement) ?? statement.getSourceFile();
    if (!declaration || !ts.isVariableDeclaration(declaration) || code.symbolOf(name) !== code.symbolOf(read))
      return NONE;
    const { initializer } = declaration;
    const isEmptyAtFirst = declaration.name === name || !initializer || isNullish(initializer);
    const isSetOnlyThere = laterWrites(code, declaration).assigned.every((value) =>
      contains(tryBlock, value),
    );
    return isEmptyAtFirst && isSetOnlyThere && isFirstLookAt(read, scope, statement.end)
      ? failedRead(read, statement, stopped, `${name.text} is missing after the catch has run`)
      : NONE;
  });
}

function assignedBy(statement: ts.Statement): ts.Identifier | undefined {
  const node = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const [declaration] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const target = node && isAssignment(node) ? node.left : declaration?.name;
  return target && ts.isIdentifier(target) ? target : undefined;
}

/** Any test since the catch may be about the failure. */
function failedRead(read: ts.Expression, swallowing: ts.Node, failure: Flow, reason: string): Flow {
  if (conditionsAt(read).some(({ condition }) => condition.pos >= swallowing.end)) return NONE;
  return gated(
    knownOnly(failure),
    caused(read, 'known', () => reason, TYPE_ERROR),
  );
}

function onlyTells({ statements }: ts.Block): boolean {
  return statements.every((each) => ts.isExpressionStatement(each) && isTelling(each.expression));
}

function givesNothing(callback: ts.Expression): boolean {
  if (!isInlineFunction(callback)) return LOGGING.test(dottedName(callback) ?? '');
  const { body } = callback;
  if (ts.isBlock(body)) return onlyTells(body);
  return isNullish(body) || (ts.isCallExpression(body) && LOGGING.test(dottedName(body.expression) ?? ''));
}
