import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { finalName, referenceName } from '../../analysis/syntax/names';
import { callTaking, enclosingFunction, findAll, withWrappers } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { callsAmong, namesAfter } from './scene';

const RUNS_LATER = /^(setTimeout|setImmediate|nextTick|requestAnimationFrame|then)$/;
const RUNS_FOR_EACH = /^(forEach|map|flatMap|reduce)$/;

/** The call after a failure by which a job would have set its own next run going. */
export function renewalAfter({ resolver }: Analysis, point: ts.Node): ts.CallExpression | undefined {
  const unit = unitAround(point);
  const jobs: string[] = [];
  for (let fn = enclosingFunction(point); fn; fn = enclosingFunction(fn)) jobs.push(referenceName(fn) ?? '');
  const schedulesJob = ({ expression, arguments: [task] }: ts.CallExpression): boolean =>
    RUNS_LATER.test(finalName(expression) ?? '') &&
    task !== undefined &&
    findAll(task, ts.isIdentifier).some(({ text }) => jobs.includes(text));
  // A function that calls itself for each item walks a tree, and has no next run.
  const isForEach = (each: ts.Node): boolean | 'quit' =>
    ts.isIterationStatement(each, false) ||
    RUNS_FOR_EACH.test(finalName(callTaking(each)?.expression ?? (each as ts.Expression)) ?? '') ||
    (ts.isFunctionDeclaration(each) && 'quit');
  const runsJob = (call: ts.CallExpression): boolean =>
    jobs.includes(finalName(call.expression) ?? '') &&
    resolver
      .functionsOf(call.expression)
      .some(({ node }) => ts.findAncestor(point, (each) => each === node)) &&
    !ts.isVariableDeclaration(withWrappers(call).parent) &&
    !ts.findAncestor(call, isForEach);
  const hasHelperDoIt = ({ expression }: ts.CallExpression): boolean =>
    resolver
      .functionsOf(expression)
      .some(({ node }) => findAll(node.body, ts.isCallExpression).some(schedulesJob));
  return callsAmong(namesAfter(point, unit)).find(
    (call) => call.end > point.end && (schedulesJob(call) || runsJob(call) || hasHelperDoIt(call)),
  );
}

/** Whether a failure here breaks off a `for await` that is all its function lives for. */
export function endsConsumer(point: ts.Node): boolean {
  const unit = unitAround(point);
  const loop = ts.findAncestor(point, (each) =>
    each === unit ? 'quit' : ts.isForOfStatement(each) && !!each.awaitModifier,
  );
  return (
    loop !== undefined &&
    ts.isBlock(loop.parent) &&
    loop.parent.parent === unit &&
    loop.parent.statements.at(-1) === loop
  );
}
