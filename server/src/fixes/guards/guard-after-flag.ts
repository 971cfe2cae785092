import { ts } from 'ts-morph';
import type { BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { contains, enclosingFunction, findOwn } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import type { Catching } from '../answers/catching';
import { sceneOf } from '../answers/scene';
import { showsError } from '../reporting/notifiers';
import { endWithComments, wrapStatements } from '../text/blocks';
import type { Edit, FixContext } from '../text/fix';
import { isLastAct } from '../text/last-acts';

/** The body's statements, or those of the branch that ends the function and sets all of the flags. */
function statementsSetting(body: ts.Block, flags: readonly BusyFlag[]): readonly ts.Statement[] {
  const [block, another] = unique(flags.map(({ setting }) => ts.findAncestor(setting?.node, ts.isBlock)));
  const isBranch =
    block && !another && block !== body && enclosingFunction(block) === body.parent && isLastAct(block);
  return (isBranch ? block : body).statements;
}

/** A way out that has just shown an error leaves its flag set only by mistake. */
function followsNotice({ parent: branch }: ts.ReturnStatement): boolean {
  const [first, , third] = ts.isBlock(branch) && ts.isIfStatement(branch.parent) ? branch.statements : [];
  return !!first && !third && ts.isExpressionStatement(first) && showsError(first.expression);
}

/** Whether a clearing uses a variable that is declared with its setting, and so needs a try that begins after that. */
export function needsLocal({ setting }: BusyFlag): boolean {
  return setting !== undefined && ts.isVariableDeclaration(setting.node.parent);
}

/**
 * Begins the try where a busy flag has been set, so that a call which the flag turns away never clears it.
 * A clearing that always came last moves into `finally`; any other is repeated in the catch.
 */
export function guardAfterFlag(
  context: FixContext,
  body: ts.Block,
  catching: Catching,
  inner: readonly Edit[],
): Edit | undefined {
  const { flags = [] } = catching;
  const statements = statementsSetting(body, flags);
  const set = statements.findLastIndex((each) =>
    flags.some(({ setting }) => ts.findAncestor(setting?.node, ts.isStatement) === each),
  );
  const after = statements.slice(set + 1);
  const isAfter = (node: ts.Node): boolean => after.some((each) => contains(each, node));
  if (flags.length === 0 || !sceneOf(context, body.parent).points.every(isAfter)) return undefined;
  if (inner.some(({ start }) => start < (after[0]?.pos ?? 0))) return undefined;

  const [work, tail] = [after.slice(0, -flags.length), after.slice(-flags.length)];
  const isMovable =
    work.every((each) => findOwn(each, ts.isReturnStatement).every(followsNotice)) &&
    tail.every(
      (each) =>
        flags.some(
          ({ clearing: { node, statement } }) =>
            node.parent === each && statement.replace(/\s/g, '') === `${node.getText()};`.replace(/\s/g, ''),
        ) &&
        !/\/[/*]/.test(each.getFullText()) &&
        endWithComments(each) === each.end,
    );
  const always = flags.map(({ clearing }) => clearing.statement);
  const lines = catching.lines.filter((line) => !always.includes(line));
  const moved = isMovable && wrapStatements(work, { ...catching, lines, always }, inner);
  if (moved) return { ...moved, end: tail.at(-1)?.end ?? moved.end };
  return set < 0 ? undefined : wrapStatements(after, catching, inner);
}
