import { ts } from 'ts-morph';
import type { Code } from '../resolve/code';
import { calleeLabel, declaredName, finalName, shorten } from '../syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  findAll,
  findOwn,
  isAssignment,
  isIdentifierNamed,
  isInvocation,
  isMemberAccess,
  unwrap,
} from '../syntax/nodes';
import { heirsOf, membersNamed, prototypeOwner } from '../resolve/classes';
import { caused, NONE, type Flow, type Strength } from './flow';
import { hasManyUses } from './modes';

const PLACEHOLDER =
  /not (yet )?implemented|unimplemented|NotImplemented|\bTODO\b|abstract method|must (be )?(implement|overrid)/i;
const UNSUPPORTED = /unsupported|not support/i;
const ASSERTION =
  /unreachable|(should|can|must)( ?no?t| never) (ever )?(happen|be reached|get here|occur)|invariant|assertion|(pre|post)condition|internal error|illegal ?state|\bimpossible\b|\bbug\b/i;
const ASSERTING_FUNCTION =
  /^(invariant|(debug|release)?[aA]ssert(Is)?(Defined|Exists|NonNull\w*|NotNull\w*|True|That)?)$/;

const MISUSE =
  /unexpected|illegal|unsupported|\bnot an? \w|already|disposed|destroyed|not (been )?(set|initiali[sz]ed|started|ready|registered)\b|did you|\bfirst\b|must be (called|used)/i;

export function flowOfThrow(code: Code, node: ts.ThrowStatement): Flow {
  if (isExhaustivenessCheck(code, node) || isCaughtRejection(node.expression)) return NONE;
  return caused(node, strengthOf(code, node), () => `${describeThrown(node.expression)} is thrown`, {
    thrown: node.expression,
  });
}

export function describeThrown(expression: ts.Expression): string {
  const thrown = findOwn(expression, ts.isNewExpression)[0] ?? unwrap(expression);
  if (!isInvocation(thrown))
    return shorten(ts.isStringLiteralLike(thrown) ? `"${shorten(thrown.text, 37)}"` : thrown.getText());
  const [first] = argumentsOf(thrown);
  const text = first && textOf(first);
  return text ? `${calleeLabel(thrown.expression)} "${shorten(text)}"` : calleeLabel(thrown.expression);
}

function textOf(node: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map((span) => span.literal)].map((part) => part.text).join('…');
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
  return `${textOf(node.left) ?? '…'}${textOf(node.right) ?? '…'}`;
}

/** Ranks a `throw`, or a call that rejects a promise, by whether its author expects it to run. */
export function strengthOf(code: Code, node: ts.ThrowStatement | ts.CallExpression): Strength {
  const text = node.getText();
  const fn = enclosingFunction(node);
  if (PLACEHOLDER.test(text) || (isWholeBody(node) && (UNSUPPORTED.test(text) || isOverridden(code, fn))))
    return 'placeholder';
  if (ASSERTION.test(text) || (fn && ASSERTING_FUNCTION.test(declaredName(fn) ?? ''))) return 'assertion';
  if (ts.findAncestor(node, ts.isCatchClause)) return 'known';
  const isImpossible = followsEveryCase(code, node);
  if (!isImpossible && !MISUSE.test(text) && !checksOwnState(code, node)) return 'known';
  // Many callers live with this precondition, so that one more meets it says little.
  if (fn && hasManyUses(code, fn)) return 'placeholder';
  return quotesAValue(node) && !isImpossible ? 'known' : 'assertion';
}

/** "Unexpected token ${token}" is about the data, and not about a mistake of the caller's. */
function quotesAValue(node: ts.Node): boolean {
  return findOwn(node, ts.isTemplateSpan).some(({ expression }) => !expression.getText().startsWith('this'));
}

function isWholeBody(node: ts.Node): boolean {
  const { parent } = ts.isReturnStatement(node.parent) ? node.parent : node;
  return ts.isBlock(parent) && parent.statements.length === 1 && ts.isFunctionLike(parent.parent);
}

function isOverridden(code: Code, fn: ts.Node | undefined): boolean {
  if (!fn || !ts.isMethodDeclaration(fn)) return false;
  const name = declaredName(fn) ?? '';
  return heirsOf(code, fn.parent).some((heir) => membersNamed(heir, name, false).length > 0);
}

function isMethod(fn: ts.Node): boolean {
  const { parent } = fn;
  if (isAssignment(parent) && isMemberAccess(parent.left))
    return prototypeOwner(parent.left.expression) !== undefined;
  return ts.isClassLike(parent) && !ts.isConstructorDeclaration(fn);
}

/** The error that a `.catch` callback was given: throwing it, or rejecting with it, only passes it on. */
export function isCaughtRejection(expression: ts.Expression | undefined): boolean {
  const fn = expression && enclosingFunction(expression);
  const call = fn && callTaking(fn);
  if (!call || !isIdentifierNamed(unwrap(expression), fn.parameters[0]?.name.getText() ?? '')) return false;
  const method = finalName(call.expression);
  return argumentsOf(call)[method === 'catch' ? 0 : method === 'then' ? 1 : -1] === fn;
}

/** `throw errors[0]` or `throw last`, where a catch in the same function kept its error there. */
export function throwsCollectedErrors(node: ts.ThrowStatement): boolean {
  const thrown = unwrap(node.expression);
  const holder = ts.isElementAccessExpression(thrown)
    ? thrown.expression
    : ts.isNewExpression(thrown)
      ? argumentsOf(thrown)[0]
      : thrown;
  const fn = holder && ts.isIdentifier(holder) && enclosingFunction(node);
  if (!fn) return false;
  const isKept = (error: string, scope: ts.Node): boolean => {
    const values = findOwn(scope, isAssignment).filter(({ left }) => isIdentifierNamed(left, holder.text));
    return holder === thrown
      ? values.length > 0 && values.every(({ right }) => isIdentifierNamed(unwrap(right), error))
      : scope.getText().includes(`${holder.text}.push(${error})`);
  };
  return findOwn(fn.body, ts.isCatchClause).some(
    ({ variableDeclaration: error, block }) =>
      error && isKept(error.name.getText(), block) && isKept(error.name.getText(), fn.body),
  );
}

/** "Not started", "already disposed": the throw depends on the object's state, and on nothing passed in. */
function checksOwnState(code: Code, node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn || !isMethod(fn)) return false;
  const conditions = findOwn(fn.body, ts.isIfStatement).filter((each) => each.pos <= node.pos);
  const guards = conditions.filter((each) => each.end >= node.end);
  const isState = (expression: ts.Expression, depth: number): boolean =>
    findAll(expression, ts.isAwaitExpression).length === 0 &&
    findAll(expression, ts.isIdentifier).every((name) => {
      if (
        (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) ||
        /^([A-Z]|undefined$)/.test(name.text)
      )
        return true;
      const [declaration] = code.declarationsOf(name);
      const value =
        declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
      return value !== undefined && depth < 2 && !isInvocation(unwrap(value)) && isState(value, depth + 1);
    });
  const deciding = guards.length > 0 ? guards : conditions;
  return deciding.length > 0 && deciding.every((each) => isState(each.expression, 0));
}

function isNeverType(node: ts.Node): node is ts.Node {
  return node.kind === ts.SyntaxKind.NeverKeyword;
}

/** `assertNever(x)`, `const check: never = x; throw …`, or `throw new UnreachableCase(x)`. */
function isExhaustivenessCheck(code: Code, node: ts.ThrowStatement): boolean {
  const takesNever = (fn: ts.Node | undefined): boolean =>
    fn !== undefined && ts.isFunctionLike(fn) && fn.parameters.some(({ type }) => type && isNeverType(type));
  if (takesNever(enclosingFunction(node))) return true;
  const isBranch = ts.isDefaultClause(node.parent) || ts.isBlock(node.parent);
  const block = isBranch && !ts.isFunctionLike(node.parent.parent) ? node.parent : node;
  if (findOwn(block, isNeverType).length > 0) return true;
  const thrown = unwrap(node.expression);
  if (!isInvocation(thrown) || !/unreachable|exhaust|never/i.test(finalName(thrown.expression) ?? ''))
    return false;
  return findAll(thrown, ts.isIdentifier).some(
    (name) => code.checker.getTypeAtLocation(name).flags & ts.TypeFlags.Never,
  );
}

/** The default of a switch whose cases cover its type: reached only if the type is a lie. */
function followsEveryCase(code: Code, node: ts.Node): boolean {
  const clause = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  if (!ts.isDefaultClause(clause)) return false;
  const type = code.checker.getTypeAtLocation(clause.parent.parent.expression);
  if (!type.isUnion() || !type.types.every((part) => part.flags & ts.TypeFlags.Unit)) return false;
  return clause.parent.clauses.filter(ts.isCaseClause).length >= type.types.length;
}
