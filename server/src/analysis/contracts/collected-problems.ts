import { ts } from 'ts-morph';
import { chainStart, finalName } from '../syntax/names';
import { isAssignment } from '../syntax/nodes';
import type { Shown } from './conditions';
import type { Trace } from './trace';

/**
 * `if (typeof name !== 'string') problems.push(…)` stops nothing yet. The variable then holds the answer, as
 * a validator's result does, and a later test of it is the check.
 */
export function noteCollected(trace: Trace, branch: ts.Statement, { whenFalse, eitherWay }: Shown): void {
  const covers = [...whenFalse, ...eitherWay].filter(([, level]) => level !== 'present').map(([key]) => key);
  if (covers.length === 0) return;
  for (const statement of ts.isBlock(branch) ? branch.statements : [branch]) {
    const name = ts.isExpressionStatement(statement) && writtenBy(statement.expression);
    if (!name || !ts.isIdentifier(name)) continue;
    const held = trace.valueOf(name);
    if (!held || held.kind === 'outcome')
      trace.bind(name, { kind: 'outcome', covers: [...(held?.covers ?? []), ...covers] });
  }
}

function writtenBy(node: ts.Expression): ts.Expression | undefined {
  if (isAssignment(node)) return chainStart(node.left);
  const adds = ts.isCallExpression(node) && /^(push|add|set)$/.test(finalName(node.expression) ?? '');
  return adds ? chainStart(node.expression) : undefined;
}
