import { ts } from 'ts-morph';
import { compareText } from '../../workspace/collections';
import { isOwn, type Code } from '../code';
import { finalName } from '../syntax/names';
import { isIdentifierNamed, unwrap } from '../syntax/nodes';
import { baseExpression } from '../values/classes';
import { anyOf, force, lazy, NONE, type Cause, type ClassTest, type Flow } from './flow';

const STANDARD_ERROR = /^(Type|Range|Syntax|URI|Reference|Eval|Aggregate)?Error$/;

/** What `instanceof` has shown of a caught error by the time that `rethrow` passes it on. */
export function classTestsBefore(code: Code, rethrow: ts.Node, error: string): ClassTest[] {
  const tests: ClassTest[] = [];
  const learn = (condition: ts.Expression, holds: boolean): void =>
    void tests.push(...testsIn(code, condition, error, holds));
  for (let node = rethrow; !ts.isCatchClause(node) && !ts.isFunctionLike(node); node = node.parent) {
    const { parent } = node;
    if (ts.isIfStatement(parent) && node !== parent.expression)
      learn(parent.expression, node === parent.thenStatement);
    for (const earlier of ts.isBlock(parent) ? parent.statements : []) {
      if (earlier === node) break;
      for (
        let test: ts.Node | undefined = earlier;
        test && ts.isIfStatement(test);
        test = test.elseStatement
      ) {
        if (!leaves(test.thenStatement)) break;
        learn(test.expression, false);
      }
    }
  }
  return tests;
}

function leaves(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return leaves(statement.statements.at(-1));
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakOrContinueStatement(statement) ||
    statement.getText().startsWith('process.exit(')
  );
}

function testsIn(code: Code, condition: ts.Expression, error: string, holds: boolean): ClassTest[] {
  const node = unwrap(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return testsIn(code, node.operand, error, !holds);
  if (!ts.isBinaryExpression(node)) return [];
  const { left, operatorToken, right } = node;
  if (operatorToken.kind === (holds ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken))
    return [left, right].flatMap((side) => testsIn(code, side, error, holds));
  if (operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword || !isIdentifierNamed(unwrap(left), error))
    return [];
  const own = ownClassOf(code, right);
  const name = own?.name?.text ?? finalName(right);
  return name === undefined ? [] : [{ name, isOwn: own !== undefined, holds }];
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
