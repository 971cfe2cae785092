// A request that the page itself calls off rejects too, and that is no failure to tell of.
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { findAll, isVariableUse, receiverOf } from '../../analysis/syntax/nodes';
import { isReachable } from '../text/reach';
import { nested, type Lines } from '../text/style';
import { declarationOf, type Scene } from './scene';

function isSignal(node: ts.Node): node is ts.Expression {
  return (
    (ts.isPropertyAccessExpression(node) || (ts.isIdentifier(node) && isVariableUse(node))) &&
    finalName(node) === 'signal'
  );
}

/** The lines that tell of a failure, kept from running for an abort. Undefined where nothing aborts the work. */
export function unlessAborted(
  analysis: Analysis,
  { place, points, below }: Scene,
  telling: Lines,
): { lines: Lines; doubt?: string } | undefined {
  const aborts = (node: ts.Node): boolean =>
    (indexOf(node.getSourceFile()).calls.get('abort') ?? []).some(
      (call) => receiverOf(call) !== undefined && !isOnTimer(call),
    );
  const [signal] = [...points, ...below].filter(aborts).flatMap((node) => findAll(node, isSignal));
  if (!signal || telling.length === 0) return undefined;
  // A member or a variable may hold the next request's controller by the time that this one rejects.
  const owner = ts.isPropertyAccessExpression(signal) ? signal.expression : signal;
  const declaration = ts.isIdentifier(owner) ? declarationOf(analysis.code, owner) : undefined;
  const isFixed = declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isFixed && isReachable(analysis, signal, place)
    ? { lines: [`if (!${signal.getText()}.aborted) {`, ...nested(telling), '}'] }
    : {
        lines: telling,
        doubt: 'the page may abort this request itself, and that would be told as a failure',
      };
}

/** A request that is aborted for taking too long has failed. */
function isOnTimer(call: ts.Node): boolean {
  return (
    ts.findAncestor(
      call,
      (each) => ts.isCallExpression(each) && finalName(each.expression) === 'setTimeout',
    ) !== undefined
  );
}
