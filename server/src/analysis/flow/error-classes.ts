import { ts } from 'ts-morph';
import { compareText } from '../../workspace/collections';
import { isOwn, type Code } from '../resolve/code';
import { declaredName, finalName, textOfName } from '../syntax/names';
import {
  callTaking,
  contains,
  findAll,
  isAssignment,
  isFunctionNode,
  isIdentifierNamed,
  isMemberAccess,
  literalText,
  returnedExpressions,
  unwrap,
  withWrappers,
} from '../syntax/nodes';
import { conditionsAt, splitCondition, type PathCondition } from '../syntax/path-conditions';
import { baseExpression } from '../resolve/classes';
import { anyOf, force, lazy, NONE, type Cause, type ClassTest, type Flow } from './flow';

const STANDARD_ERROR = /^(Type|Range|Syntax|URI|Reference|Eval|Aggregate)?Error$/;

/** What tests have shown of a caught error by the time that `rethrow` passes it on. */
export function classTestsBefore(code: Code, rethrow: ts.Node, error: string): ClassTest[] {
  const home = ts.findAncestor(rethrow, (node) => ts.isCatchClause(node) || ts.isFunctionLike(node));
  return conditionsAt(rethrow)
    .filter(({ condition }) => !home || contains(home, condition))
    .flatMap((each) => testsIn(code, each, error, true));
}

function testsIn(code: Code, known: PathCondition, error: string, entersCalls: boolean): ClassTest[] {
  const { condition: node, holds } = known;
  const isError = (each: ts.Expression | undefined): boolean =>
    !!each && isIdentifierNamed(unwrap(each), error);
  if (ts.isCallExpression(node))
    return entersCalls && isError(node.arguments[0]) ? testsInPredicate(code, node, holds) : [];
  if (!ts.isBinaryExpression(node)) return [];
  const [left, operator, right] = [unwrap(node.left), node.operatorToken.getText(), node.right];
  if (operator === 'instanceof' && isError(left)) {
    const own = ownClassOf(code, right);
    const name = own?.name?.text ?? finalName(right);
    return name === undefined ? [] : [{ name, isOwn: own !== undefined, holds }];
  }
  // `e instanceof Error && e.name === 'X'` can fail only by its second half.
  if (operator === '&&' && left.getText() === `${error} instanceof Error`)
    return splitCondition({ condition: right, holds }).flatMap((each) =>
      testsIn(code, each, error, entersCalls),
    );
  const name = literalText(right);
  if (name === undefined || !/^[=!]==?$/.test(operator) || !isMemberAccess(left) || !isError(left.expression))
    return [];
  return [{ field: finalName(left) ?? '', name, isOwn: false, holds: holds === operator.startsWith('=') }];
}

/** `isAppError(e)`, where that function only returns a test. */
function testsInPredicate(code: Code, call: ts.CallExpression, holds: boolean): ClassTest[] {
  const [declaration] = code.declarationsOf(call.expression);
  const fn = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  const [condition, another] = fn && isFunctionNode(fn) ? returnedExpressions(fn) : [];
  const error = fn && isFunctionNode(fn) ? textOfName(fn.parameters[0]?.name) : undefined;
  if (!condition || another || error === undefined) return [];
  return splitCondition({ condition, holds }).flatMap((each) => testsIn(code, each, error, false));
}

function ownClassOf(code: Code, reference: ts.Expression): ts.ClassLikeDeclaration | undefined {
  return code.declarationsOf(reference).filter(isOwn).find(ts.isClassLike);
}

/** The failures in a flow that can pass these tests. */
export function passing(code: Code, flow: Flow, tests: readonly ClassTest[]): Flow {
  if (tests.length === 0) return flow;
  switch (flow.kind) {
    case 'none':
      return flow;
    case 'cause':
      return tests.some((test) => isInstance(code, flow.cause, test) === !test.holds) ? NONE : flow;
    case 'any':
      return anyOf(flow.parts.map((part) => passing(code, part, tests)));
    case 'lazy':
      return lazy(() => passing(code, force(flow), tests));
    case 'summary': {
      // Without repeats and in one order, a cycle asks a finite number of questions.
      const all = new Map([...(flow.tests ?? []), ...tests].map((test) => [JSON.stringify(test), test]));
      const sorted = [...all].sort(([a], [b]) => compareText(a, b)).map(([, test]) => test);
      return { kind: 'summary', unit: flow.unit, question: flow.question, step: flow.step, tests: sorted };
    }
    default:
      return { ...flow, flow: passing(code, flow.flow, tests) };
  }
}

/** Undefined where it may or may not be. */
function isInstance(code: Code, { thrown, classes }: Cause, test: ClassTest): boolean | undefined {
  const value = thrown && unwrap(thrown);
  if (test.field !== undefined) return hasLabel(code, value, classes, test);
  if (value && ts.isNewExpression(value)) {
    const { names, isComplete } = lineageOf(code, value.expression);
    if (names.includes(test.name) || test.name === 'Error') return true;
    return isComplete || test.isOwn ? false : undefined;
  }
  if (value && (ts.isLiteralExpression(value) || ts.isTemplateExpression(value))) return false;
  if (value && ts.isObjectLiteralExpression(value)) return false;
  if (test.name === 'Error') return true;
  if (!classes) return undefined;
  return test.isOwn ? false : classes.includes(test.name) || undefined;
}

/** Whether the error's `name` or `code` is spelt out where it is made, or in its class. */
function hasLabel(
  code: Code,
  thrown: ts.Expression | undefined,
  classes: Cause['classes'],
  { field, name }: ClassTest,
): true | undefined {
  if (!thrown) return (field === 'name' && STANDARD_ERROR.test(name) && classes?.includes(name)) || undefined;
  const maker = ts.isNewExpression(thrown) ? thrown.expression : undefined;
  if (field === 'name' && STANDARD_ERROR.test(name)) return (maker && finalName(maker) === name) || undefined;
  const setsLabel = (node: ts.Node): boolean => {
    const { parent } = withWrappers(node);
    const target = isAssignment(parent) ? finalName(parent.left) : declaredName(node);
    return !ts.isLiteralTypeNode(parent) && (target === field || callTaking(node) === thrown);
  };
  const places = [ts.isIdentifier(thrown) ? thrown.parent.parent : thrown, maker && ownClassOf(code, maker)];
  return (
    places
      .flatMap((place) => (place ? findAll(place, ts.isStringLiteralLike) : []))
      .some((literal) => literal.text === name && setsLabel(literal)) || undefined
  );
}

/** It is complete if it ends in a class of the language, and not in one of a library. */
function lineageOf(code: Code, start: ts.Expression): { names: string[]; isComplete: boolean } {
  const seen = new Set<ts.Node>();
  const names: string[] = [];
  for (let reference: ts.Expression | undefined = start; reference && !seen.has(reference);) {
    seen.add(reference);
    const own = ownClassOf(code, reference);
    names.push(own?.name?.text ?? finalName(reference) ?? '');
    reference = own && baseExpression(own);
  }
  return { names, isComplete: STANDARD_ERROR.test(names.at(-1) ?? '') };
}
