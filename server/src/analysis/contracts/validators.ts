import { ts } from 'ts-morph';
import { declaredName, dottedName, finalName } from '../syntax/names';
import {
  findAll,
  findOwn,
  returnedExpressions,
  unwrap,
  withWrappers,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { isExternal, isFunctionValue, isUntraced, type Value } from '../resolve/value';
import type { Trace } from './trace';

const THROWING_CHECK = /^(assert|ensure|require[A-Z]|expect[A-Z])/;
const CHECK = /^(is[A-Z]|has[A-Z]|valid|check|verify|matches|conforms|safeParse|sanitiz)/;
const PLAIN_CALL = /^(Array\.isArray|Number\.is\w+|console\.\w+)$/;

/** Whether a call checks its argument, and then throws or gives a result to test. */
export function validationBy(
  { analysis }: Trace,
  call: Invocation,
  callees: Value[],
): 'throws' | 'result' | undefined {
  const names = callees.flatMap((each) =>
    isExternal(each) ? each.names : 'node' in each ? [`project:${declaredName(each.node)}`] : [],
  );
  const listed = analysis.resolver.behaviours.find(names)?.validates;
  if (listed) return listed;
  const predicates = analysis.code.checker
    .getTypeAtLocation(call.expression)
    .getCallSignatures()
    .flatMap((signature) => analysis.code.checker.getTypePredicateOfSignature(signature) ?? []);
  if (predicates.some(({ kind }) => kind === ts.TypePredicateKind.AssertsIdentifier)) return 'throws';
  const name = finalName(call.expression) ?? '';
  const own = callees.filter(isFunctionValue);
  if (predicates.length === 0 && own.length > 0 && own.every(({ node }) => isPlainToRead(node)))
    return undefined;
  if (THROWING_CHECK.test(name) || names.some((each) => each.startsWith('assert'))) return 'throws';
  if (predicates.length > 0) return 'result';
  if (own.length === 0 && name === 'parse' && callees.every(isUntraced)) return 'throws';
  if (!CHECK.test(name)) return undefined;
  const throws =
    own.length === 0 || own.some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
  return throws && /^(valid|check|verify)/.test(name) && !isResultTested(call) ? 'throws' : 'result';
}

function isResultTested(call: Invocation): boolean {
  const { parent } = withWrappers(ts.isAwaitExpression(call.parent) ? call.parent : call);
  return ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || ts.isConditionalExpression(parent);
}

/** A function with nothing but plain tests and throws is taken for what it checks, and not for its name. */
function isPlainToRead(fn: FunctionNode): boolean {
  const isLoop = (node: ts.Node): node is ts.Node => ts.isIterationStatement(node, false);
  return (
    returnedExpressions(fn).every((each) => ts.isIdentifier(unwrap(each))) &&
    findAll(fn.body, isLoop).length === 0 &&
    findAll(fn.body, ts.isCallExpression).every(({ expression }) =>
      PLAIN_CALL.test(dottedName(expression) ?? ''),
    )
  );
}
