import { ts } from 'ts-morph';
import { contains, findOwn } from '../../analysis/syntax/nodes';
import type { Catching } from '../answers/catching';
import { sceneOf } from '../answers/scene';
import { endWithComments, wrapStatements } from '../text/blocks';
import type { Edit, FixContext } from '../text/fix';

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
  const { statements } = body;
  const { flags = [] } = catching;
  const set = statements.findLastIndex((each) => flags.some(({ setting }) => setting?.node.parent === each));
  const after = statements.slice(set + 1);
  const isAfter = (node: ts.Node): boolean => after.some((each) => contains(each, node));
  if (flags.length === 0 || !sceneOf(context, body.parent).points.every(isAfter)) return undefined;
  if (inner.some(({ start }) => start < (after[0]?.pos ?? 0))) return undefined;

  const [work, tail] = [after.slice(0, -flags.length), after.slice(-flags.length)];
  const isMovable =
    work.every((each) => findOwn(each, ts.isReturnStatement).length === 0) &&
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
