import { ts } from 'ts-morph';
import { isUsedAsData } from '../syntax/data-uses';
import { ADDS_TO_COLLECTION } from '../syntax/file-index';
import { dottedName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  branchesOf,
  isAssignment,
  isAsync,
  isFunctionNode,
  isInlineFunction,
  isInvocation,
  isMemberAccess,
  returnedExpressions,
  targetOf,
  unwrap,
  variablesWrittenBy,
  type Invocation,
  type MemberAccess,
} from '../syntax/nodes';
import { idOfUnit } from '../syntax/units';
import { absenceOf, isOfLookUp } from './absences';
import { join } from './state';
import { isFieldSetUp, isListedBeforeAwait, isQueueWithoutEnd } from './stored-promises';
import type { Ref } from './summary';
import { UNDEFINED, type Walk } from './walk';

const { SyntaxKind } = ts;
const ARITHMETIC = /^([-*/%]|\*\*)$/;
const IGNORES_RESULTS = /each$|^(filter|find|some|every)$/i;

/** Notes what an expression does, and returns the term for its value. */
export function evaluate(walk: Walk, node: ts.Expression): Ref {
  if (ts.isIdentifier(node)) {
    walk.stored.noteMention(node);
    return node.text === 'undefined' ? UNDEFINED : walk.read(node);
  }
  if (node.kind <= SyntaxKind.LastToken) return evaluateToken(walk, node);
  if (isMemberAccess(node)) return evaluateAccess(walk, node, 'read');
  if (isInvocation(node)) return evaluateCall(walk, node);
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node))
    return evaluate(walk, node.expression);
  if (ts.isAssertionExpression(node)) return claim(walk, evaluate(walk, node.expression), node.type, node);
  if (ts.isNonNullExpression(node)) return walk.term('claim', '!', [evaluate(walk, node.expression)], node);
  if (isFunctionNode(node) || ts.isClassLike(node)) return enclose(walk, node);
  if (targetOf(node)) return evaluateAssignment(walk, node);
  if (ts.isBinaryExpression(node) || ts.isConditionalExpression(node))
    return evaluateOperator(walk, node, evaluate);
  if (ts.isAwaitExpression(node)) return evaluateAwait(walk, node.expression);
  if (ts.isYieldExpression(node) && node.expression && walk.summary.form === 'async')
    return evaluateAwait(walk, node.expression);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(walk, node);
  if (ts.isArrayLiteralExpression(node))
    return walk.term(
      'list',
      '',
      node.elements.map((each) => handOn(walk, each)),
    );
  if (ts.isTemplateExpression(node)) {
    const rest = node.templateSpans.flatMap((span) => [
      handOn(walk, span.expression),
      walk.constant(span.literal.text),
    ]);
    return walk.term('operator', '+', [walk.constant(node.head.text), ...rest]);
  }
  if (ts.isPrefixUnaryExpression(node))
    return walk.term('operator', ts.tokenToString(node.operator) ?? '', [evaluate(walk, node.operand)]);
  if (ts.isTypeOfExpression(node)) return walk.term('operator', 'typeof', [evaluate(walk, node.expression)]);
  if (ts.isSpreadElement(node)) return walk.term('operator', '...', [iterate(walk, node.expression)]);
  if (ts.isMetaProperty(node)) return walk.term('other', node.getText());
  if (ts.isTaggedTemplateExpression(node)) {
    const parts = [evaluate(walk, node.tag), evaluate(walk, node.template)];
    const call = walk.term('call', finalName(node.tag) ?? '', parts, node, { at: walk.state.at });
    walk.operate('call', call, node);
    return call;
  }
  if (ts.isVoidExpression(node)) dropResult(walk, node.expression);
  else if (ts.isDeleteExpression(node)) walk.happen('wrote', { term: evaluate(walk, node.expression) });
  else if (ts.isYieldExpression(node) && node.asteriskToken && node.expression)
    iterate(walk, node.expression);
  else visitParts(walk, node);
  return ts.isVoidExpression(node) ? UNDEFINED : walk.term('other', '');
}

function evaluateToken(walk: Walk, node: ts.Expression): Ref {
  if (ts.isStringLiteralLike(node)) return walk.constant(node.text);
  if (ts.isNumericLiteral(node)) return walk.constant(Math.min(Number(node.text), Number.MAX_VALUE));
  if (ts.isRegularExpressionLiteral(node)) return walk.term('pattern', node.text);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return walk.constant(node.kind === SyntaxKind.TrueKeyword);
  if (node.kind === SyntaxKind.NullKeyword) return walk.constant(null);
  return walk.term(node.kind === SyntaxKind.ThisKeyword ? 'this' : 'other', '');
}

/** For JSX and whatever else only holds values. */
function visitParts(walk: Walk, node: ts.Node): void {
  ts.forEachChild(node, (child) => {
    const isName =
      (node as ts.NamedDeclaration).name === child || (node as ts.JsxOpeningElement).tagName === child;
    if (isName || ts.isTypeNode(child) || ts.isDecorator(child)) return;
    if (ts.isJsxAttribute(node) && child === node.initializer)
      walk.define(node, handOn(walk, valueOfProp(node.initializer)));
    else if (ts.isExpression(child)) handOn(walk, child);
    else visitParts(walk, child);
  });
}

function valueOfProp(initializer: ts.Expression): ts.Expression {
  return (ts.isJsxExpression(initializer) && initializer.expression) || initializer;
}

/** A cast or an annotation checks nothing, but says what the code takes the value for. */
export function claim(walk: Walk, value: Ref, type: ts.TypeNode | undefined, node: ts.Node): Ref {
  if (!type || ts.isConstTypeReference(type)) return value;
  return walk.term('claim', '', [value], node, { value: walk.site(type) });
}

export function handOn(walk: Walk, node: ts.Expression, value: Ref = evaluate(walk, node)): Ref {
  const { kind } = walk.termAt(value);
  if (kind === 'member' || kind === 'claim' || kind === 'item' || kind === 'name')
    walk.operate('store', value, node);
  return value;
}

export function enclose(walk: Walk, node: ts.Node): Ref {
  walk.stored.noteClosure(node);
  if (!isFunctionNode(node)) return walk.term('other', '');
  const id = idOfUnit(node);
  walk.nested.push(node);
  walk.summary.closures[id] = { at: walk.state.at };
  return walk.term('function', id);
}

/** A key that was cast is relied on to be one that the table has. */
function evaluateKey(walk: Walk, node: ts.Expression): Ref {
  const key = evaluate(walk, node);
  return walk.termAt(key).kind === 'claim' ? handOn(walk, node, key) : key;
}

function evaluateAccess(walk: Walk, node: MemberAccess, kind: 'read' | 'write'): Ref {
  const owner = evaluate(walk, node.expression);
  const name = finalName(node);
  const more = node.questionDotToken && { isOptional: true as const };
  const part =
    ts.isElementAccessExpression(node) && name === undefined
      ? walk.term('item', '', [owner, evaluateKey(walk, node.argumentExpression)], node, more)
      : walk.term('member', name ?? '', [owner], node, more);
  walk.operate(kind, owner, node, part);
  return part;
}

function evaluateCall(walk: Walk, node: Invocation): Ref {
  const callee = evaluate(walk, node.expression);
  const args = argumentsOf(node);
  const fork = walk.state;
  // The arguments of `signal?.listen(…)` are worked out only if there is a signal.
  const isOptional = ts.isOptionalChain(node) && args.length > 0;
  if (isOptional) walk.happen('test', { term: callee, holds: true });
  const given = args.map((argument) => evaluate(walk, argument));
  const name = finalName(node.expression) ?? '';
  const isNew = ts.isNewExpression(node);
  const call = walk.term(isNew ? 'new' : 'call', name, [callee, ...given], node, { at: walk.state.at });
  if (!isNew && node.questionDotToken) walk.termAt(call).isOptional = true;
  args.forEach((argument, position) => {
    const { kind, text } = walk.termAt(given[position] ?? UNDEFINED);
    if (isOfLookUp(absenceOf(walk.summary, given[position])))
      walk.operate('pass', given[position] ?? UNDEFINED, argument, call);
    const closure = kind === 'function' && isInlineFunction(unwrap(argument)) && walk.summary.closures[text];
    if (closure) Object.assign(closure, { taker: call, argument: position });
    if (isNew && name === 'Promise') walk.drop('executor', argument, call, position);
    else if (IGNORES_RESULTS.test(name) && mayGivePromise(unwrap(argument), name))
      walk.drop('callback', argument, call, position);
  });
  const last = args.at(-1);
  if (last && ADDS_TO_COLLECTION.has(name)) walk.define(last, given.at(-1) ?? UNDEFINED);
  if (last && isListedBeforeAwait(node)) walk.drop('awaited-late', last, given.at(-1) ?? UNDEFINED);
  if (name === 'subscribe') walk.drop('subscription', node, call);
  if (!isNew && isUsedAsData(node)) walk.drop('used-as-data', node, call);
  walk.operate('call', call, node);
  if (isOptional) walk.state = { at: fork.at, assigned: walk.state.assigned };
  walk.happen('passed', { term: call });
  return name === 'json' ? claim(walk, call, node.typeArguments?.[0], node) : call;
}

function mayGivePromise(callback: ts.Expression, method: string): boolean {
  return isInlineFunction(callback)
    ? isAsync(callback) || returnedExpressions(callback).length > 0
    : method === 'forEach';
}

function evaluateAwait(walk: Walk, awaited: ts.Expression): Ref {
  const promise = evaluate(walk, awaited);
  walk.operate('await', promise, awaited);
  wait(walk);
  // Awaiting an array does not await what is in it, but yielding one does.
  const [operand, { parent }] = [unwrap(awaited), awaited];
  if (isInvocation(operand) && ts.isAwaitExpression(parent) && ts.isExpressionStatement(parent.parent))
    walk.drop('elements', operand, promise);
  return walk.term('operator', 'await', [promise]);
}

export function wait(walk: Walk): void {
  walk.stored.noteAwait();
  walk.happen('waited', {});
}

export function iterate(walk: Walk, node: ts.Expression, kind: 'iterate' | 'stream' = 'iterate'): Ref {
  const list = evaluate(walk, node);
  walk.operate(kind, list, node);
  return list;
}

function evaluateObject(walk: Walk, literal: ts.ObjectLiteralExpression): Ref {
  const values = literal.properties.map((property) => {
    if (ts.isSpreadAssignment(property)) return handOn(walk, property.expression);
    if (ts.isShorthandPropertyAssignment(property)) return handOn(walk, property.name);
    if (!ts.isPropertyAssignment(property)) return enclose(walk, property);
    const value = handOn(walk, property.initializer);
    if (ts.isSourceFile(walk.unit)) walk.define(property.initializer, value);
    return value;
  });
  const keys = literal.properties.map(({ name }) => textOfName(name) ?? '...');
  return walk.term('object', '', values, literal, { keys });
}

/** `take` evaluates an operand that can become the whole expression's value. */
function evaluateOperator(
  walk: Walk,
  node: ts.BinaryExpression | ts.ConditionalExpression,
  take: typeof evaluate,
): Ref {
  const isChoice = ts.isConditionalExpression(node);
  const operator = isChoice ? '?:' : (ts.tokenToString(node.operatorToken.kind) ?? '');
  const first = isChoice ? node.condition : node.left;
  const left = branchesOf(node)?.includes(first) ? take(walk, first) : evaluate(walk, first);
  const parts = [left];
  const way = (holds: boolean, operand?: ts.Expression) => (): boolean => {
    walk.happen('test', { term: left, holds });
    if (operand) parts.push(take(walk, operand));
    return true;
  };
  if (isChoice) walk.branch([way(true, node.whenTrue), way(false, node.whenFalse)]);
  else if (operator === ',') return take(walk, node.right);
  else if (branchesOf(node)) walk.branch([way(operator !== '&&'), way(operator === '&&', node.right)]);
  else return compute(walk, operator, node, left, evaluate(walk, node.right));
  return walk.term('operator', operator, parts, undefined, { at: walk.state.at });
}

function compute(walk: Walk, operator: string, node: ts.BinaryExpression, left: Ref, right: Ref): Ref {
  const result = walk.term('operator', operator, [left, right]);
  if (operator === '+' || ARITHMETIC.test(operator)) {
    walk.operate(operator === '+' ? 'add' : 'compute', left, node.left);
    walk.operate(operator === '+' ? 'add' : 'compute', right, node.right);
  }
  return result;
}

function evaluateAssignment(walk: Walk, node: ts.Expression): Ref {
  const target = targetOf(node) ?? node;
  const old = isMemberAccess(target)
    ? evaluateAccess(walk, target, 'write')
    : ts.isIdentifier(target)
      ? evaluate(walk, target)
      : UNDEFINED;
  const isBinary = ts.isBinaryExpression(node);
  const operator = isBinary ? (ts.tokenToString(node.operatorToken.kind) ?? '').slice(0, -1) : '';
  const given = !isBinary
    ? walk.term('operator', '++', [old])
    : operator === '??' || operator === '||'
      ? evaluateIfEmpty(walk, old, node.right)
      : evaluate(walk, node.right);
  const value = isBinary && operator ? compute(walk, operator, node, old, given) : given;
  if (isMemberAccess(target)) {
    if (isAssignment(node)) walk.define(node.right, handOn(walk, node.right, given));
    walk.happen('wrote', { term: old });
  }
  for (const name of variablesWrittenBy(node))
    walk.assign(name, name === target ? value : walk.term('item', '', [value]));
  return value;
}

/** The right side of `??=` is worked out only while the left is empty. */
function evaluateIfEmpty(walk: Walk, old: Ref, filling: ts.Expression): Ref {
  const { at } = walk.state;
  walk.happen('test', { term: old, holds: false });
  const given = evaluate(walk, filling);
  walk.state = join(walk, { ...walk.state, at }, [walk.state, { ...walk.state, at }]);
  return given;
}

/** Evaluates an expression whose value nobody takes. */
export function dropResult(walk: Walk, expression: ts.Expression): Ref {
  const node = unwrap(expression);
  if ((ts.isBinaryExpression(node) || ts.isConditionalExpression(node)) && branchesOf(node))
    return evaluateOperator(walk, node, dropResult);
  const value = evaluate(walk, node);
  if (isAssignment(node) && isQueueWithoutEnd(node)) walk.drop('unused', node.right, value);
  if (isFieldSetUp(node)) walk.drop('kept', node.right, value);
  if (isInvocation(node) && !dottedName(node.expression)?.startsWith('console.')) {
    walk.drop('statement', node, value);
    walk.drop('elements', node, value);
  }
  return value;
}
