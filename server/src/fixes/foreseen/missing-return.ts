import { ts } from 'ts-morph';
import { chainStart } from '../../analysis/syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  isMemberAccess,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { insertAfter } from '../text/blocks';
import type { FixContext, Mending, Mishap } from '../text/fix';
import { inNewBlock } from '../text/placing';
import { returnIn } from '../text/returns';
import { endsInAnswer, fallThroughsBefore, lastOf } from '../answers/fall-throughs';
import { isInOtherBranch } from '../answers/branches';
import { doubtAboutLeaving } from '../answers/owed-work';
import { isLastAct } from '../text/last-acts';
import { indentAt } from '../text/style';

const FAILING_STATUS = /(status|code|writeHead)\(\s*[45]\d\d\b/i;

/** The `if` before a read that finds the value missing, or the step failed, and answers, but does not leave. */
function answeringTestOf(fn: FunctionNode, { node, failure }: Mishap): ts.IfStatement | undefined {
  if (!failure?.cause.isRead || !isMemberAccess(node) || enclosingFunction(node) !== fn) return undefined;
  const value = chainStart(node).getText();
  const [first, second] = parametersOf(fn).map(({ name }) => name.getText());
  const isAbout = (test: ts.Expression): boolean =>
    mentionsOf(test, value).length > 0 || (second === value && test.getText() === first);
  return fallThroughsBefore(fn, node).findLast(
    ({ expression, thenStatement }) => isAbout(expression) && endsInAnswer(thenStatement),
  );
}

/** The `if`s that refuse a request, and then run on to this second answer, be it in a callback that they set up. */
function refusalsBefore(fn: FunctionNode, { node, failure }: Mishap): ts.IfStatement[] {
  if (!failure?.cause.isSecondAnswer || enclosingFunction(node) !== fn) return [];
  const around = [fn];
  for (const each of around) {
    const outer = callTaking(each) && enclosingFunction(each);
    if (outer) around.push(outer);
  }
  return around
    .flatMap(({ body }) => findOwn(body, ts.isIfStatement))
    .filter(
      (test) =>
        test.end <= node.pos &&
        endsInAnswer(test.thenStatement) &&
        // After a good answer, the work that follows may be meant.
        FAILING_STATUS.test(lastOf(test.thenStatement)?.getText() ?? '') &&
        !isLastAct(test) &&
        !isInOtherBranch(test, node),
    );
}

/** Mends `if (error) reject(error);`, after which the code goes on to read what is not there, or to answer again. */
export function returnAfterAnswer({ analysis, mishaps }: FixContext, fn: FunctionNode): Mending | undefined {
  const found = mishaps.map((each) => [answeringTestOf(fn, each) ?? refusalsBefore(fn, each)].flat());
  if (found.length === 0 || found.some((tests) => tests.length === 0)) return undefined;
  const tests = unique(found.flat());
  const edits = tests.flatMap(({ thenStatement: branch }) => {
    const leave = returnIn(analysis, enclosingFunction(branch) ?? fn);
    if (!leave) return [];
    const last = lastOf(branch) ?? branch;
    return last === branch
      ? inNewBlock(
          last,
          `${last.getText().replace(/;$/, '')};`
            .split('\n')
            .map((line, at) =>
              at === 0 ? line : line.replace(indentAt(last.getSourceFile(), last.getStart()), ''),
            )
            .concat(leave),
        )
      : insertAfter(last, [leave]);
  });
  if (edits.length < tests.length) return undefined;
  return { edits, doubt: tests.map((test) => doubtAboutLeaving(analysis, test)).find(Boolean) };
}
