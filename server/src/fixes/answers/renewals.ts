import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { declaredName, finalName, referenceName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  enclosingFunction,
  findAll,
  isFunctionNode,
  targetOf,
  withWrappers,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { callsAmong, namesAfter } from './scene';

const RUNS_LATER = /^(setTimeout|setImmediate|nextTick|requestAnimationFrame|then)$/;
const RUNS_ASIDE = /^(forEach|map|flatMap|reduce|on|once|addListener|addEventListener)$/;

/** The call after a failure by which a job would have set its own next run going. */
export function renewalAfter({ resolver }: Analysis, point: ts.Node): ts.CallExpression | undefined {
  const unit = unitAround(point);
  const jobs: FunctionNode[] = [];
  for (let fn = enclosingFunction(point); fn; fn = enclosingFunction(fn)) jobs.push(fn);
  const isJob = (node: ts.Expression): boolean =>
    jobs.some(
      (job) =>
        [referenceName(job), declaredName(job)].includes(finalName(node) ?? '') &&
        resolver.functionsOf(node).some((each) => each.node === job),
    );
  const schedulesJob = ({ expression, arguments: [task] }: ts.CallExpression): boolean =>
    RUNS_LATER.test(finalName(expression) ?? '') &&
    task !== undefined &&
    findAll(task, ts.isExpression).some(isJob);
  // A function that calls itself for each item walks a tree, and one that does so on an event waits for that.
  const isAside = (each: ts.Node): boolean | 'quit' => {
    if (ts.isSourceFile(each) || jobs.some((job) => job === each && referenceName(job))) return 'quit';
    if (!isFunctionNode(each)) return ts.isIterationStatement(each, false);
    const taker = callTaking(each);
    return !taker || RUNS_ASIDE.test(finalName(taker.expression) ?? '');
  };
  const runsJob = (call: ts.CallExpression): boolean =>
    isJob(call.expression) &&
    !ts.isVariableDeclaration(withWrappers(call).parent) &&
    !ts.findAncestor(call, isAside);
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

/** The repeating timers that these names start, but for those whose own work is what fails. */
export function intervalsAmong(
  names: readonly ts.Identifier[],
  points: readonly ts.Node[],
): ts.CallExpression[] {
  return callsAmong(names).filter(
    (call) => finalName(call.expression) === 'setInterval' && !points.some((point) => contains(call, point)),
  );
}

/** Whether a failure here skips the start of a timer that the file stops elsewhere, and so counts on starting anew. */
export function skipsRestart(point: ts.Node): boolean {
  const unit = unitAround(point);
  const { calls } = indexOf(point.getSourceFile());
  const stopped = ['clearInterval', 'clearTimeout']
    .flatMap((name) => calls.get(name) ?? [])
    .map((call) => argumentsOf(call)[0]?.getText());
  return intervalsAmong(namesAfter(point, unit), [point]).some(
    (call) => unitAround(call) === unit && stopped.includes(targetOf(call.parent)?.getText() ?? ''),
  );
}
